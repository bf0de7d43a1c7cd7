import { expect, it } from 'vitest';
import { compareNames } from '../../../src/support/text/compare-names.ts';

it('orders names by their numbers, then by their letters in either case, and leaves no tie', () => {
  const ordered = ['02-mail', '2-mail', '10-search', 'apple', 'Banana', 'banana'];
  expect(ordered.toReversed().sort(compareNames)).toEqual(ordered);
});
