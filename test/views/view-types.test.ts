import { expect, test } from 'vitest';
import { Reads } from '../../src/cache/reads.ts';
import { openViews } from '../helpers/open-views.ts';

async function renderAs(format: string, data: unknown, types = {}) {
  const { views } = await openViews();
  for (const [name, type] of Object.entries<any>(types)) views.registerType(name, type);
  return views.render({ format, data, folder: '' }, { reads: new Reads() });
}

test.each([
  [{ a: [1, null], b: new Date(0) }, '{"a":[1,null],"b":"1970-01-01T00:00:00.000Z"}'],
  [{ id: 2n ** 64n, n: 1 }, '{"id":"18446744073709551616","n":1}'],
  [{ toJSON: () => [1n] }, '["1"]'],
  [undefined, 'null'],
])('%o as JSON', async (data, body) => {
  const contentType = 'application/json; charset=utf-8';
  expect(await renderAs('json', data)).toEqual({ contentType, body });
});

test('a cycle in JSON is still an error', async () => {
  const data: any = { id: 1n };
  data.self = data;
  await expect(renderAs('json', data)).rejects.toThrow('circular');
});

test('a registered type may be async, give bytes, and name its content type', async () => {
  const types = {
    lines: { render: (lines: string[]) => lines.join('\n') },
    bytes: { contentType: 'image/png', render: async (data: number[]) => Buffer.from(data) },
  };
  expect(await renderAs('lines', ['a', 'b'], types)).toEqual({
    contentType: 'text/plain; charset=utf-8',
    body: 'a\nb',
  });
  expect(await renderAs('bytes', [1], types)).toEqual({
    contentType: 'image/png',
    body: Buffer.from([1]),
  });
});

test('the types can be listed', async () => {
  const { views } = await openViews();
  views.registerType('csv', { render: String });
  expect(views.typeNames()).toEqual(['html', 'markdown', 'json', 'xml', 'csv']);
  expect([views.hasType('csv'), views.hasType('pdf')]).toEqual([true, false]);
});

test.each([
  ['jsno', {}, 'There is no view type "jsno". Did you mean "json"?'],
  ['csv', { csv: {} }, 'The view type "csv" needs a render(data) method.'],
  ['markdown', { markdown: { render: String } }, 'The view type "markdown" cannot be replaced.'],
  ['html', { html: { extension: 'hbs', render: String } }, 'starts with a dot'],
  ['html', { html: { render: () => [1] } }, 'The view type "html" must give a string or a Buffer.'],
  ['csv', { csv: { render: () => [1] } }, 'The view type "csv" must give a string or a Buffer.'],
])('a mistake with the type %s is named', async (format, types, message) => {
  await expect(renderAs(format, {}, types)).rejects.toThrow(message);
});
