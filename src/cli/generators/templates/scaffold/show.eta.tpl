[% const details = fields.filter((field) => field !== label); %]
[% const indent = isProtected ? '  ' : ''; %]
<% const { [%= one %] } = it %>
<% it.title = [%= label ? `${one}.${label.property}` : `\`${name.title} \${${one}.id}\`` %] %>
<header class="heading">
  <h1><%= it.title %></h1>
  [% if (isProtected) { %]
  <% if (it.canUpdate) { %>
  [% } %]
  [%= indent %]<a class="button quiet" href="<%= it.urlHelper.[%= helper %]EditPath({ id: [%= one %].id }) %>">Edit</a>
  [% if (isProtected) { %]
  <% } %>
  [% } %]
</header>
[% if (details.length > 0) { %]

<dl class="card">
  [% for (const field of details) { %]
  <dt>[%= field.name.title %]</dt>
  <dd>[%= showValue(one, field) %]</dd>
  [% } %]
</dl>
[% } %]

<p><a href="<%= it.urlHelper.[%= helper %]IndexPath() %>">All [%= names.words %]</a></p>
