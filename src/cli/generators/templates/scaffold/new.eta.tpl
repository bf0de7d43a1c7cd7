<% it.title = [%= words.inView(...own('new', `New ${name.words}`)) %] %>
<h1>[%= words.text(...own('new', `New ${name.words}`)) %]</h1>

<%= include('./form', { route: '[%= name.routeStem %]_create', submit: [%= words.inView(...own('create', `Create ${name.words}`)) %] }) %>

<p><a href="<%= it.urlHelper.[%= helper %]IndexPath() %>">[%= words.text('common.cancel', 'Cancel') %]</a></p>
