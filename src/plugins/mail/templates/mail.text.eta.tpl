[%= words.text('mail.greeting', 'Hello {name},', { values: { name: 'it.name' } }) %]

[%= words.text(`${key}.body`, 'Write your message here.', { like: 'mail.body' }) %]
