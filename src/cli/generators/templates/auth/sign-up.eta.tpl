<% const params = { return_to: it.returnTo } %>
<% it.title = 'Sign up' %>
<section class="narrow">
  <h1>Sign up</h1>
  <%= it.form('sign_up_submit', {
    params,
    submit: 'Create account',
    attributes: { class: 'card' },
    fields: {
      name: { attributes: { autocomplete: 'name' } },
      email: { attributes: { autocomplete: 'username' } },
      password: { attributes: { autocomplete: 'new-password' } },
    },
  }) %>
  <p>Have an account? <a href="<%= it.urlHelper.signInPath(params) %>">Sign in</a></p>
</section>
