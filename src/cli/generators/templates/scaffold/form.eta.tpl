<% /* The fields and their rules come from config/requests/[%= name.routeStem %]_form.yaml[%= needsFile ? ` and ${name.routeStem}_edit_form.yaml` : '' %]. */ %>
<%= it.form(it.route, {
  params: it.params,
  values: it.[%= one %],
  submit: it.submit,
  attributes: { class: 'card' },
}) %>
