<% it.title = [%= words.inView(key, title) %] %>
<h1>[%= words.text(key, title) %]</h1>
<p>This page is <code>[%= file %]</code>.</p>
