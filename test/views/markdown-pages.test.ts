import { describe, expect, test } from 'vitest';
import { NotFound } from '../../src/support/errors/http-error.ts';
import { failureOf, openViews } from '../helpers/open-views.ts';

const layout = { 'layouts/default.eta': '<title><%= it.title %></title><%~ it.content %>' };
const asMarkdown = { format: 'markdown', layout: 'default' };

async function renderPage(source: string | Buffer, data = {}) {
  return (await openViews({ ...layout, 'index.md': source })).render(data, asMarkdown);
}

test('a page is GFM inside the layout, with its front matter as data', async () => {
  const page = await renderPage('---\ntitle: A & B\n---\n~~a~~ <kbd>b</kbd>\n\nc|d\n-|-\n1|2\n');
  expect(page).toMatch(/^<title>A &amp; B<\/title><p><del>a<\/del> <kbd>b<\/kbd><\/p>\n<table>/);
});

test("the action's data wins over front matter", async () => {
  expect(await renderPage('---\ntitle: File\n---', { title: 'Mine' })).toBe('<title>Mine</title>');
});

test('a page is no template', async () => {
  expect(await renderPage('`<%= 1 + 1 %>`')).toContain('<code>&lt;%= 1 + 1 %&gt;</code>');
});

test.each([
  ['---\n---\ntext', '<p>text</p>\n'],
  ['---\nprose\n\n---\ntext', '<hr>\n<p>prose</p>\n<hr>\n<p>text</p>\n'],
  ['---\n# Heading\n---\ntext', '<hr>\n<h1>Heading</h1>\n<hr>\n<p>text</p>\n'],
  ['---\n\nNote: this\n\n---', '<hr>\n<p>Note: this</p>\n<hr>\n'],
  ['---\nRead this: now\n---', '<hr>\n<h2>Read this: now</h2>\n'],
  ['---\n*Prose*: a: b\n\n---', '<hr>\n<p><em>Prose</em>: a: b</p>\n<hr>\n'],
  ['---\n# a comment\na: 1\n---\ntext', '<p>text</p>\n'],
  ['``` \na \t\nb  \n``` \nc ', '<pre><code>a \t\nb  \n</code></pre>\n<p>c</p>\n'],
  ['> ```\n> a \n> ```', '<blockquote>\n<pre><code>a \n</code></pre>\n</blockquote>\n'],
  ['    a \n    b', '<pre><code>a \nb\n</code></pre>\n'],
  ['<pre>\na \n</pre>', '<pre>\na \n</pre>'],
  ['---\ntext', '<hr>\n<p>text</p>\n'],
  ['---\na: 1\n---\nb\n\n---\nc', '<p>b</p>\n<hr>\n<p>c</p>\n'],
  ['one  \ntwo', '<p>one<br>two</p>\n'],
])('%j loses no text', async (source, content) => {
  expect(await renderPage(source)).toBe(`<title></title>${content}`);
});

test('broken front matter names file and line', async () => {
  await expect(renderPage('---\na:\n\tb: 1\n---\n')).rejects.toThrow(/index\.md:3.*tab/);
});

test('a layout cannot change the front matter of later renders', async () => {
  const { render } = await openViews({
    'index.md': '---\ntags: [a, b]\n---\n',
    'layouts/default.eta': '<%= it.tags.pop() %>',
  });
  expect([await render({}, asMarkdown), await render({}, asMarkdown)]).toEqual(['b', 'b']);
});

describe('a page name from a URL', () => {
  const files = {
    'docs/guide/start.md': 'start',
    'docs/cafe\u0301.md': 'accent',
    'docs/.draft.md': 'secret',
    'private.md': 'secret',
    '../outside.md': 'secret',
  };
  const docs = { format: 'markdown', folder: 'docs' };

  test('may name a subfolder, and spell accents either way', async () => {
    const { render } = await openViews(files);
    expect(await render({}, { ...docs, page: 'guide/start' })).toBe('<p>start</p>\n');
    expect(await render({}, { ...docs, page: 'caf\u00e9' })).toBe('<p>accent</p>\n');
    expect(await render({}, { ...docs, page: 'cafe\u0301' })).toBe('<p>accent</p>\n');
  });

  test.each([
    'unknown',
    '',
    'guide',
    'GUIDE/start',
    'guide/start.md/x',
    '../private',
    '../../outside',
    '/../outside',
    '..\\..\\outside',
    '.draft',
    'guide/start\0',
    '\ud800',
    'a'.repeat(5000),
    'guide//private',
    { from: 'a query' } as any,
  ])('name %# is a 404 that shows no path', async (page) => {
    const error = await failureOf((await openViews(files)).render({}, { ...docs, page }));
    expect(error).toBeInstanceOf(NotFound);
    expect(error.message).toBe('There is no such page.');
  });
});

describe('files as people save them', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const files = {
    'index.eta': '<% if (true) { %>\n<p>café</p>\n<% } %>\n',
    'index.md': '---\ntitle: Café\n---\n\n# Olé\n\ntext\n\n```\ncode\n```\n',
    'layouts/default.eta': '<%= it.title %>:\n<%~ it.content %>\n',
  };

  test.each([
    ['UTF-8', (text: string) => text],
    ['a BOM', (text: string) => `\ufeff${text}`],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', (text: string) => utf16(text).swap16()],
    ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
    ['trailing blanks', (text: string) => `${text.replace(/(?<!code)\n/g, ' \t\n')}\n  \n`],
  ])('with %s', async (_, save) => {
    const saved = Object.entries(files).map(([name, text]) => [name, save(text)]);
    const { render } = await openViews(Object.fromEntries(saved));
    expect(await render({}, { layout: 'default' })).toBe(':\n<p>café</p>\n');
    expect(await render({}, asMarkdown)).toBe(
      'Café:\n<h1>Olé</h1>\n<p>text</p>\n<pre><code>code\n</code></pre>\n',
    );
  });

  test('Windows-1252 is refused by name', async () => {
    await expect(renderPage(Buffer.from('a\ncafé', 'latin1'))).rejects.toThrow(
      /index\.md:2.*Windows-1252/,
    );
  });

  test('a folder with spaces and accents keeps the lines of errors', async () => {
    const { render } = await openViews({ 'Mes vues (été)/index.eta': '\n<%= it.a.b %>' });
    await expect(render({}, { folder: 'Mes vues (été)' })).rejects.toThrow('index.eta:2');
  });
});
