<% it.title = '[%= title %]' %>
<h1>[%= title %]</h1>
<p>This page is <code>[%= file %]</code>.</p>
