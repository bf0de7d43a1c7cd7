import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
import [%= name.camel %]Job from '[%= from %]';

test('[%= name.path %] runs', async () => {
  const { app, jobs } = await bootForTest();
  await app.jobs.enqueue([%= name.camel %]Job, { id: 1 });

  expect(await jobs.run()).toEqual(['[%= name.path %]']);
});
