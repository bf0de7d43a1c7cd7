<!doctype html>
<html lang="[%= words.areTranslated ? '<%= it.locale %>' : 'en' %]">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title><%= it.subject %></title>
  </head>
  <% /* Many mail programs ignore style sheets, so styles stand on their elements. */ %>
  <body style="margin: 0; padding: 24px; font: 16px/1.5 system-ui, sans-serif">
    <div style="max-width: 600px; margin: 0 auto">
      <%= it.content %>
    </div>
  </body>
</html>
