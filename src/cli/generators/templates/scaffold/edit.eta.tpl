<% const params = { id: it.[%= one %].id } %>
<% it.title = 'Edit [%= name.words %]' %>
<h1>Edit [%= name.words %]</h1>

<%= include('./form', { route: '[%= name.routeStem %]_update', params, submit: 'Save changes' }) %>

<footer class="heading">
  <a href="<%= it.urlHelper.[%= helper %]ShowPath(params) %>">Cancel</a>
  <%= it.form('[%= name.routeStem %]_destroy', { params, submit: 'Delete this [%= name.words %]', attributes: { class: 'danger' } }) %>
</footer>
