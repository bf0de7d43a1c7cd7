<h1>[%= words.text(`${key}.title`, title) %]</h1>
<p>[%= words.text('mail.greeting', 'Hello {name},', { values: { name: 'it.name' } }) %]</p>
<p>[%= words.text(`${key}.body`, 'Write your message here.', { like: 'mail.body' }) %]</p>
