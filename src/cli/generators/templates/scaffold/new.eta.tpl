<% it.title = 'New [%= name.words %]' %>
<h1>New [%= name.words %]</h1>

<%= include('./form', { route: '[%= name.routeStem %]_create', submit: 'Create [%= name.words %]' }) %>

<p><a href="<%= it.urlHelper.[%= helper %]IndexPath() %>">Cancel</a></p>
