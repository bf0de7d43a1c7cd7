import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';

test('welcomes a visitor', async () => {
  const { client } = await bootForTest();

  const response = await client.get('/');

  expect(response.status).toBe(200);
  [% if (api) { %]
  expect(response.json()).toMatchObject({ message: 'Welcome' });
  [% } else { %]
  expect(response.text).toContain('<h1>Welcome</h1>');
  [% } %]
});
