<% const params = { id: it.[%= one %].id } %>
<% it.title = [%= words.inView(...own('edit', `Edit ${name.words}`)) %] %>
<h1>[%= words.text(...own('edit', `Edit ${name.words}`)) %]</h1>

<%= include('./form', { route: '[%= name.routeStem %]_update', params, submit: [%= words.inView('common.save', 'Save changes') %] }) %>

<footer class="heading">
  <a href="<%= it.urlHelper.[%= helper %]ShowPath(params) %>">[%= words.text('common.cancel', 'Cancel') %]</a>
  <%= it.form('[%= name.routeStem %]_destroy', { params, submit: [%= words.inView(...own('delete', `Delete this ${name.words}`)) %], attributes: { class: 'danger' } }) %>
</footer>
