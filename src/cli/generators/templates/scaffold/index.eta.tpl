[% const columns = fields.filter((field) => field !== label && !['text', 'file', 'image'].includes(field.type)).slice(0, 4); %]
<% it.title = [%= words.inView(...own('title', names.title)) %] %>
<header class="heading">
  <h1>[%= words.text(...own('title', names.title)) %]</h1>
  <a class="button" href="<%= it.urlHelper.[%= helper %]NewPath() %>">[%= words.text(...own('new', `New ${name.words}`)) %]</a>
</header>

<% if (it.[%= many %].total === 0) { %>
  <p class="card empty">[%= words.text(...own('empty', `There are no ${names.words} yet.`)) %]</p>
<% } else { %>
  <div class="card rows">
    <table>
      <thead>
        <tr>
          <th>[%= label ? heading(label) : words.text(...own('name', name.title)) %]</th>
          [% for (const field of columns) { %]
          <th>[%= heading(field) %]</th>
          [% } %]
        </tr>
      </thead>
      <tbody>
        <% for (const [%= one %] of it.[%= many %].collection) { %>
          <tr>
            <td><a href="<%= it.urlHelper.[%= helper %]ShowPath({ id: [%= one %].id }) %>">[%= label ? showValue(one, label) : words.text(...numbered) %]</a></td>
            [% for (const field of columns) { %]
            <td>[%= showValue(one, field) %]</td>
            [% } %]
          </tr>
        <% } %>
      </tbody>
    </table>
  </div>
  <%= it.pagination(it.[%= many %]) %>
<% } %>
