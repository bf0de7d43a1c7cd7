import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { Reads } from '../../src/cache/reads.ts';
import { xml } from '../../src/views/formats/xml-element.ts';
import { openViews } from '../helpers/open-views.ts';

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n';

async function renderXml(data: unknown) {
  const { views } = await openViews();
  const { body } = await views.render({ format: 'xml', folder: '', data }, { reads: new Reads() });
  parse(String(body));
  return String(body).replace(HEAD, '').trimEnd();
}

/** Throws unless the document is well-formed, namespaces included. */
function parse(document: string) {
  const parser = new SaxesParser({ xmlns: true });
  const open: any[] = [{ children: [] }];
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: attributes.key?.value ?? name, text: '', children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    open.at(-1).text += text;
  });
  parser.on('closetag', () => open.pop());
  parser.write(Buffer.from(document).toString()).close();
  return open[0].children[0];
}

test.each([
  [{ a: 1, b: { c: true } }, '<a>1</a><b><c>true</c></b>'],
  [[1, [2], undefined], '<item>1</item><item><item>2</item></item><item nil="true"/>'],
  [{ a: null, b: undefined, c() {}, d: '' }, '<a nil="true"/><d></d>'],
  [{ a: new Date(0), b: new Date(Number.NaN) }, '<a>1970-01-01T00:00:00.000Z</a><b nil="true"/>'],
  [{ '1 "a"': 1, 'a:b': 2 }, '<entry key="1 &quot;a&quot;">1</entry><entry key="a:b">2</entry>'],
  ['<a>]]>&\r\0\ud800😀', '&lt;a&gt;]]&gt;&amp;&#13;\ufffd\ufffd😀'],
  [new Map([['a', new Set([2n ** 64n])]]), '<a><item>18446744073709551616</item></a>'],
  [{ a: Buffer.from('hi') }, '<a>aGk=</a>'],
])('%o is written under <response>', async (data, content) => {
  expect(await renderXml(data)).toBe(`<response>${content}</response>`);
});

test('toJSON is honoured, so hidden fields stay hidden', async () => {
  const user = { name: 'ann', password: 'secret', toJSON: () => ({ name: 'ann' }) };
  expect(await renderXml([user])).toBe('<response><item><name>ann</name></item></response>');
  expect(await renderXml(xml('user', {}, user))).toBe('<user><name>ann</name></user>');
});

test('xml() gives a feed its root, attributes and repeated elements', async () => {
  const feed = xml(
    'feed',
    { xmlns: 'http://www.w3.org/2005/Atom', 'xml:lang': 'en', id: undefined },
    { title: 'A & B' },
    xml('link', { href: '/?a=1&b="2"\n' }),
    false,
    ['x', 'y'].map((id) => xml('entry', {}, { id }, xml('content', { type: 'html' }, '<p>'))),
  );
  const entry = (id: string) =>
    `<entry><id>${id}</id><content type="html">&lt;p&gt;</content></entry>`;
  expect(await renderXml(feed)).toBe(
    '<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en"><title>A &amp; B</title>' +
      `<link href="/?a=1&amp;b=&quot;2&quot;&#10;"/>${entry('x')}${entry('y')}</feed>`,
  );
});

test('elements in ordinary data keep their names', async () => {
  expect(await renderXml({ links: [xml('a'), xml('a')], one: xml('b') })).toBe(
    '<response><links><a/><a/></links><one><b/></one></response>',
  );
});

test('xml() refuses a name that is none', () => {
  expect(() => xml('a b')).toThrow('"a b" is not an XML name.');
  expect(() => xml('a', { 'b="c" d': 1 })).toThrow('is not an XML name.');
});

test('a cycle is an error; a value used twice is none', async () => {
  const twice = { a: 1 };
  expect(await renderXml([twice, twice])).toContain('<a>1</a></item><item><a>1</a>');
  const cycle: any = { toJSON: () => ({ cycle }) };
  await expect(renderXml(cycle)).rejects.toThrow('The data contains itself');
});

test('no depth overflows the stack', async () => {
  let data = {};
  for (let depth = 0; depth < 50_000; depth++) data = { a: data };
  const { render } = await openViews();
  const content = '<a>'.repeat(50_000) + '</a>'.repeat(50_000);
  expect(await render(data, { format: 'xml' })).toBe(`${HEAD}<response>${content}</response>\n`);
});

test('any data is well-formed', async () => {
  const { render } = await openViews();
  const anyUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const unit = fc.oneof(anyUnit, fc.constantFrom(...'<>&"\':]a\0\x1b\ufffe\ud800', 'xmlns', 'xml'));
  const data = fc.anything({
    key: fc.string({ unit, maxLength: 3 }),
    stringUnit: unit,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withBoxedValues: true,
    withTypedArray: true,
    withSparseArray: true,
  });
  const property = fc.asyncProperty(data, async (value) => {
    expect(parse(await render(value, { format: 'xml' })).name).toBe('response');
  });
  await fc.assert(property, { seed: 3, numRuns: 1000 });
});

test('keys and text come back from a parser as they went in', async () => {
  const { render } = await openViews();
  const text = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n]:;#a1é😀') });
  const property = fc.asyncProperty(fc.dictionary(text, text), async (data) => {
    const { children } = parse(await render(data, { format: 'xml' }));
    expect(children.map(({ name, text }: any) => [name, text])).toEqual(Object.entries(data));
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});
