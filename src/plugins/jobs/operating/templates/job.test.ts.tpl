import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
import [%= camel %]Job from '[%= from %]';

test('[%= path %] runs', async () => {
  const { app, jobs } = await bootForTest();
  await app.jobs.enqueue([%= camel %]Job, { id: 1 });

  expect(await jobs.run()).toEqual(['[%= path %]']);
});
