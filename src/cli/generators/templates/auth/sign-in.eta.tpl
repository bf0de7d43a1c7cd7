<% const params = { return_to: it.returnTo } %>
<% it.title = 'Sign in' %>
<section class="narrow">
  <h1>Sign in</h1>
  <%= it.form('sign_in_submit', {
    params,
    submit: 'Sign in',
    attributes: { class: 'card' },
    fields: {
      email: { attributes: { autocomplete: 'username' } },
      password: { attributes: { autocomplete: 'current-password' } },
    },
  }) %>
  <p>New here? <a href="<%= it.urlHelper.signUpPath(params) %>">Sign up</a></p>
</section>
