import { expect, it } from 'vitest';
import { isPlainObject, setOwn } from '../../src/support/objects.ts';

it('only literals and objects without a prototype are plain', () => {
  const values = [{}, Object.create(null), [], new Date(), null, 'text'];
  expect(values.map(isPlainObject)).toEqual([true, true, false, false, false, false]);
});

it('setOwn stores __proto__ as data', () => {
  const target = {};
  setOwn(target, '__proto__', { admin: true });
  expect([JSON.stringify(target), 'admin' in target]).toEqual([
    '{"__proto__":{"admin":true}}',
    false,
  ]);
});
