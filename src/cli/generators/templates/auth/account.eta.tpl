<div class="account">
  <% if (it.session.has('userId')) { %>
    <%= it.form('sign_out', { submit: [%= words.inView('auth.sign_out', 'Sign out') %], attributes: { class: 'quiet' } }) %>
  <% } else { %>
    <a href="<%= it.urlHelper.signInPath() %>">[%= words.text('auth.sign_in', 'Sign in') %]</a>
    <a class="button" href="<%= it.urlHelper.signUpPath() %>">[%= words.text('auth.sign_up', 'Sign up') %]</a>
  <% } %>
</div>
