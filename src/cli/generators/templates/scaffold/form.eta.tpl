<% /* The fields and their rules come from config/requests/[%= name.routeStem %]_form.yaml. */ %>
<%= it.form(it.route, {
  params: it.params,
  values: it.[%= one %],
  submit: it.submit,
  attributes: { class: 'card' },
}) %>
