import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';

test('the mail greets its recipient', async () => {
  const { app, sentMail } = await bootForTest();

  await app.mail.send({
    to: 'ann@example.com',
    subject: '[%= title %]',
    view: '[%= view %]',
    data: { name: 'Ann' },
  });

  const [mail] = await sentMail();
  expect(mail?.html).toContain('Hello Ann,');
  expect(mail?.text).toContain('Hello Ann,');
});
