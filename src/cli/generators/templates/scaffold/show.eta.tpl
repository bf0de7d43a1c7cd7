[% const details = fields.filter((field) => field !== label); %]
[% const indent = isProtected ? '  ' : ''; %]
<% const { [%= one %] } = it %>
<% it.title = [%= label ? `${one}.${label.property}` : words.inView(...numbered) %] %>
<header class="heading">
  <h1><%= it.title %></h1>
  [% if (isProtected) { %]
  <% if (it.canUpdate) { %>
  [% } %]
  [%= indent %]<a class="button quiet" href="<%= it.urlHelper.[%= helper %]EditPath({ id: [%= one %].id }) %>">[%= words.text('common.edit', 'Edit') %]</a>
  [% if (isProtected) { %]
  <% } %>
  [% } %]
</header>
[% if (details.length > 0) { %]

<dl class="card">
  [% for (const field of details) { %]
  <dt>[%= heading(field) %]</dt>
  [% const attached = attachments.find((each) => each.field === field); %]
  <dd>[%= attached ? showAttachment(one, attached) : showValue(one, field) %]</dd>
  [% } %]
</dl>
[% } %]

<p><a href="<%= it.urlHelper.[%= helper %]IndexPath() %>">[%= words.text(...own('all', `All ${names.words}`)) %]</a></p>
