import { dto, field } from 'neuron-mvc/dto';
import { describe, expect, it } from 'vitest';
import { read, refused } from './helpers.ts';

describe('after a cast', () => {
  const count = field.string().length({ max: 3 }).cast(Number).range({ min: 1 }).precision(0);
  const even = count.check((value) => value % 2 === 0).cast((value) => [value]);
  const day = field
    .string()
    .cast((text) => new Date(text))
    .range({ min: '2020-01-01T00:00:00Z' });
  const digits = field.integer().cast(String).pattern(/^1/).length({ max: 2 });

  it.each([
    [count, '12', 12],
    [count, '0', refused('min')],
    [count, '1.5', refused('precision')],
    [count, '1000', refused('max_length')],
    [count, 'abc', refused('cast')],
    [count.optional(), null, null],
    [even, '4', [4]],
    [even, '3', refused('custom')],
    [day, '2019-01-01', refused('earliest')],
    [day, '2021-01-01', new Date('2021-01-01')],
    [digits, 12, '12'],
    [digits, 234, refused('max_length', 'pattern')],
    [field.string().cast(BigInt).range({ max: 5 }), '6', refused('max')],
  ])('rules and checks judge the result (%#)', (subject, input, expected) => {
    expect(read(subject, input)).toEqual(expected);
  });

  it('a rule that fits the input still judges the input', () => {
    const words = field
      .string()
      .cast((text) => text.split(','))
      .length({ max: 3 });
    expect(read(words, 'a,b')).toEqual(['a', 'b']);
    expect(read(words, 'abcd')).toEqual(refused('max_length'));
  });

  it('a check may be asynchronous', async () => {
    const Page = dto({ at: count.check(async (value) => value < 10, 'Too far.') });
    expect(await Page.safeFromAsync({ at: '11' })).toMatchObject({ errors: { at: ['Too far.'] } });
  });

  it('another cast gets whatever the first gave', () => {
    const twice = field
      .string()
      .cast(() => null)
      .cast(String);
    expect(read(twice, 'a')).toBe('null');
  });
});
