<h1>[%= title %]</h1>
<p>Hello <%= it.name %>,</p>
<p>Write your message here.</p>
