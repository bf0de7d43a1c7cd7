<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title><%= it.title ? `${it.title} · ` : '' %>[%= title %]</title>
    <link rel="stylesheet" href="<%= it.urlHelper.pathTo('/app.css') %>">
  </head>
  <body>
    <nav class="site" aria-label="Main">
      <%= include('/partials/nav') %>
    </nav>
    <main>
      <% if (it.flash.notice) { %>
        <p class="notice" role="status"><%= it.flash.notice %></p>
      <% } %>
      <%= it.content %>
    </main>
  </body>
</html>
