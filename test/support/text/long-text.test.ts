import fc from 'fast-check';
import { expect, it } from 'vitest';
import { measureJson } from '../../../src/support/json-limits.ts';
import { escapeHtml } from '../../../src/support/text/html.ts';
import { replaceInSlices, SLICE_LENGTH } from '../../../src/support/text/replace-in-slices.ts';

it('counts exactly the values inside any JSON', () => {
  const inside = (value) =>
    typeof value === 'object' && value !== null
      ? Object.values(value).reduce((sum, item) => sum + 1 + inside(item), 0)
      : 0;
  const property = fc.property(fc.jsonValue(), (value) => {
    const [text, count] = [JSON.stringify(value), inside(value)];
    const limits = { max_depth: 1000, max_array_length: 1000, max_values: count };
    expect(measureJson(text, limits)).toBe(count);
    if (count > 0)
      expect(measureJson(text, { ...limits, max_values: count - 1 })).toBe('max_values');
  });
  fc.assert(property, { seed: 7 });
});

it('splits neither a character nor a line end between two slices', () => {
  const start = 'a'.repeat(SLICE_LENGTH - 1);
  for (const pair of ['😀', '\r\n']) {
    expect(replaceInSlices(`${start}${pair}a`, /\r\n|[^a]/gu, () => '?')).toBe(`${start}?a`);
  }
});

it('escapes long text as it does short text', () => {
  const text = `<a href="?b&c">'é'</a>`;
  expect(escapeHtml(text.repeat(9000))).toBe(escapeHtml(text).repeat(9000));
});
