import { describe, expect, it } from 'vitest';
import { dto, field, UploadedFile } from '../../src/dto/index.ts';
import { failuresOf, read, refused } from './helpers.ts';

const form = { mode: 'form' } as const;
const query = { mode: 'query' } as const;
const untouched = new UploadedFile({ path: '', name: '', size: 0 });

describe.each([form, query])('in a $mode', (mode) => {
  const tags = field.array(field.string());

  it('one value is a list where the DTO wants one', () => {
    expect(read(tags, 'a', mode)).toEqual(['a']);
    expect(read(tags, '[draft] a', mode)).toEqual(['[draft] a']);
    expect(read(tags, '["a","b"]', mode)).toEqual(['a', 'b']);
    expect(read(tags, { 999999999: 'b', 3: 'a' }, mode)).toEqual(['a', 'b']);
    expect(read(tags, new Array(500).fill('a'), mode)).toHaveLength(500);
  });

  it('two values for one field are refused', () => {
    expect(read(field.string(), ['a', 'b'], mode)).toEqual(refused('string'));
  });

  it('an empty field is null, its default, absent or missing', () => {
    expect(read(field.integer().optional(), '', mode)).toBeNull();
    expect(read(field.email().trim().optional(), ' ', mode)).toBeNull();
    expect(read(tags.optional(), '', mode)).toBeNull();
    expect(read(field.integer().default(20), '', mode)).toBe(20);
    expect(read(field.integer().optional().nullable(false), '', mode)).toBeUndefined();
    expect(read(field.integer(), '', mode)).toEqual(refused('required'));
    expect(read(field.string().length({ min: 0 }), '', mode)).toBe('');
  });

  it('spare rows at the end are dropped, and errors keep their row', () => {
    const Order = dto({ rows: field.array(field.object({ count: field.integer() })) });
    expect(Order.from({ rows: [{ count: '1' }, { count: '' }] }, mode).rows).toEqual([
      { count: 1 },
    ]);
    expect(failuresOf(Order, { rows: [{ count: '' }, { count: 'x' }] }, mode)).toEqual([
      'rows.0.count required',
      'rows.1.count integer',
    ]);
  });
});

describe('a checkbox', () => {
  it('is false when unticked, in a form only', () => {
    const box = field.boolean().optional();
    expect([form, query, {}].map((mode) => read(box, undefined, mode))).toEqual([
      false,
      undefined,
      undefined,
    ]);
    expect(read(field.boolean().default(true), undefined, form)).toBe(false);
    expect(read(field.object({ mail: field.boolean() }), undefined, form)).toEqual({ mail: false });
  });

  it('outranks the hidden 0 before it', () => {
    expect(read(field.boolean(), ['0', '1'], form)).toBe(true);
    expect(read(field.boolean(), '0', form)).toBe(false);
    expect(read(field.boolean(), ['0', '1'])).toEqual(refused('boolean'));
  });

  it('is not invented for a rejected field', () => {
    expect(read(field.boolean().reject(), undefined, form)).toBeUndefined();
  });
});

describe('in a form', () => {
  const address = field.object({
    city: field.string(),
    isMain: field.boolean(),
    map: field.file().optional(),
  });

  it('an untouched file input is absent', () => {
    for (const input of [untouched, '']) {
      expect(read(field.file().optional(), input, form)).toBeUndefined();
      expect(read(field.array(field.file()).optional(), [input], form)).toBeUndefined();
      expect(read(field.file(), input, form)).toEqual(refused('required'));
    }
  });

  it('an optional object left blank is null, and one begun is checked', () => {
    expect(read(address.optional(), { city: '', is_main: '0', map: untouched }, form)).toBeNull();
    expect(read(address.optional(), undefined, form)).toBeUndefined();
    expect(read(address.optional(), { city: '', is_main: '1' }, form)).toEqual(refused('required'));
  });

  it('a required object reports on its fields', () => {
    expect(failuresOf(dto({ address }), {}, form)).toEqual(['address.city required']);
  });

  it('what was typed is left as it was', () => {
    const Search = dto({
      ids: field.array(field.integer()).from('filter.ids'),
      page: field.integer().optional(),
    });
    const typed = { filter: { ids: '1' }, page: '' };
    expect({ ...Search.from(typed, form) }).toEqual({ ids: [1], page: null });
    expect(typed).toEqual({ filter: { ids: '1' }, page: '' });
  });
});
