import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
[% for (const { action, route } of routes) { %]

test('GET [%= route %]', async () => {
  const { client } = await bootForTest();

  const response = await client.get('[%= route %]');

  expect(response.status).toBe(200);
  [% if (api) { %]
  expect(response.json()).toEqual({ action: '[%= action.camel %]' });
  [% } else { %]
  expect(response.text).toContain('<h1>[%= titleOf(action) %]</h1>');
  [% } %]
});
[% } %]
