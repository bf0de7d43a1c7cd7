<div class="account">
  <% if (it.session.has('userId')) { %>
    <%= it.form('sign_out', { submit: 'Sign out', attributes: { class: 'quiet' } }) %>
  <% } else { %>
    <a href="<%= it.urlHelper.signInPath() %>">Sign in</a>
    <a class="button" href="<%= it.urlHelper.signUpPath() %>">Sign up</a>
  <% } %>
</div>
