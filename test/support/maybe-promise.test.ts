import { expect, it } from 'vitest';
import { andThen } from '../../src/support/maybe-promise.ts';

it('andThen makes a promise only for a value that is one', async () => {
  expect(andThen(null, String)).toBe('null');
  await expect(andThen(Promise.resolve(1), String)).resolves.toBe('1');
  await expect(andThen(Promise.reject(new Error('boom')), String)).rejects.toThrow('boom');
});
