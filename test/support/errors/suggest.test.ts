import { expect, it } from 'vitest';
import { closest, didYouMean } from '../../../src/support/errors/suggest.ts';

it.each([
  ['shwo', 'show'],
  ['SHOW', 'show'],
  ['fliters', 'filters'],
  ['filtr', 'filter'],
  ['destroy', undefined],
  ['', undefined],
])('the closest word to %j is %j', (word, expected) => {
  expect(closest(word, ['index', 'show', 'filter', 'filters'])).toBe(expected);
});

it('a suggestion is a sentence to append, or nothing', () => {
  expect([didYouMean('shwo', ['show']), didYouMean('shwo', [])]).toEqual([
    ' Did you mean "show"?',
    '',
  ]);
});
