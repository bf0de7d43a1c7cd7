<% const params = { return_to: it.returnTo } %>
<% it.title = [%= words.inView('auth.sign_up', 'Sign up') %] %>
<section class="narrow">
  <h1>[%= words.text('auth.sign_up', 'Sign up') %]</h1>
  <%= it.form('sign_up_submit', {
    params,
    submit: [%= words.inView('auth.create_account', 'Create account') %],
    attributes: { class: 'card' },
    fields: {
      name: { attributes: { autocomplete: 'name' } },
      email: { attributes: { autocomplete: 'username' } },
      password: { attributes: { autocomplete: 'new-password' } },
    },
  }) %>
  <p>[%= words.text('auth.have_account', 'Have an account?') %] <a href="<%= it.urlHelper.signInPath(params) %>">[%= words.text('auth.sign_in', 'Sign in') %]</a></p>
</section>
