<% const params = { return_to: it.returnTo } %>
<% it.title = [%= words.inView('auth.sign_in', 'Sign in') %] %>
<section class="narrow">
  <h1>[%= words.text('auth.sign_in', 'Sign in') %]</h1>
  <%= it.form('sign_in_submit', {
    params,
    submit: [%= words.inView('auth.sign_in', 'Sign in') %],
    attributes: { class: 'card' },
    fields: {
      email: { attributes: { autocomplete: 'username' } },
      password: { attributes: { autocomplete: 'current-password' } },
    },
  }) %>
  <p>[%= words.text('auth.new_here', 'New here?') %] <a href="<%= it.urlHelper.signUpPath(params) %>">[%= words.text('auth.sign_up', 'Sign up') %]</a></p>
</section>
