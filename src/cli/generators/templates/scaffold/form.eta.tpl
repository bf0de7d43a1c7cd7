[% const selects = inputs.filter(({ other }) => other); %]
<% /* The fields and their rules come from config/requests/[%= name.routeStem %]_form.yaml. */ %>
<%= it.form(it.route, {
  params: it.params,
  values: it.[%= one %],
  submit: it.submit,
  attributes: { class: 'card' },
  [% if (selects.length > 0) { %]
  fields: {
    [% for (const { property, other } of selects) { %]
    [%= property %]: { options: it.choices.[%= property %].map((row) => [row.[%= other.key %], row.[%= other.label %]]) },
    [% } %]
  },
  [% } %]
}) %>
