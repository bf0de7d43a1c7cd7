import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ViewsSettings } from '../../src/config/sections/views.ts';
import { escapeHtml } from '../../src/support/text/html.ts';
import { openViews, renderTemplate } from '../helpers/open-views.ts';

async function openMarkdown(settings?: Partial<ViewsSettings>) {
  const { render } = await openViews({ 'index.eta': '<%= markdown(it.text) %>' }, { settings });
  return (text: unknown) => render({ text });
}

const plain = (text: string) => `<p>${escapeHtml(text).replaceAll('\n', '<br>\n')}</p>\n`;

test('works bare and on `it`, with either tag, and prints nothing for no text', async () => {
  const source = '<%= markdown("*a*") %><%~ it.markdown("*a*") %><%= markdown(null) %>';
  expect(await renderTemplate(source)).toBe('<p><em>a</em></p>\n'.repeat(2));
});

test('data named markdown does not hide the helper', async () => {
  expect(await renderTemplate('<%~ markdown(it.markdown) %>', { markdown: 'a' })).toBe(
    '<p>a</p>\n',
  );
});

test.each([
  ['<script>alert(1)</script>', '&lt;script&gt;alert(1)&lt;/script&gt;'],
  ['a <img src=x onerror=y> *b*', 'a &lt;img src=x onerror=y&gt; <em>b</em>'],
  ['<code> <svg onload=x', '&lt;code&gt; &lt;svg onload=x'],
  ['&#60;b&#62; `<b>`', '&lt;b&gt; <code>&lt;b&gt;</code>'],
  ['[a](https://x.test/?b=1&c=2)', '<a href="https://x.test/?b=1&amp;c=2">a</a>'],
  ['[a](../b:c#d)', '<a href="../b:c#d">a</a>'],
  ['<me@x.test>', '<a href="mailto:me@x.test">me@x.test</a>'],
  ['![a"b](/c.png \'d"e\')', '<img src="/c.png" alt="a&quot;b" title="d&quot;e">'],
  ['<javascript:alert(1)>', 'javascript:alert(1)'],
  ['[a][b]\n\n[b]: javascript:alert(1)', 'a'],
])('%j gives %j', async (text, expected) => {
  expect(await (await openMarkdown())(text)).toBe(`<p>${expected}</p>\n`);
});

test.each([
  'javascript:alert(1)',
  'JaVaScRiPt:alert(1)',
  '< javascript:alert(1)>',
  '<java\tscript:alert(1)>',
  '&#106;avascript:alert(1)',
  'javascript&colon;alert(1)',
  'javascript&#x3a;alert(1)',
  'javascript\\:alert(1)',
  'vbscript:x',
  'data:text/html,x',
])('a link or image to %s keeps only its text', async (url) => {
  expect(await (await openMarkdown())(`[a](${url}) ![b](${url})`)).toBe('<p>a b</p>\n');
});

test('no text gives a tag, an attribute or a scheme outside the known ones', async () => {
  const markdown = await openMarkdown();
  const pieces = [
    ...'<>"\'`*_[]()!&#|\\\n\t :',
    ...['<script>', '<pre>', '<a href=', '<!--', '](', '![', '```', '\n\n', '- [ ] ', '> ', 'a'],
    ...['javascript:', '&#58;', '&quot;', '&#34;', ' onload=', '\n-|-\n', '[a]: ', 'www.a.b'],
  ];
  const tags = 'p|a|img|em|strong|del|code|pre|br|hr|h\\d|[uo]l|li|blockquote|input|table|t[a-z]+';
  const attributes = 'href|src|alt|title|class|align|start|type|checked|disabled';
  const allowed = new RegExp(`</?(?:${tags})(?: (?:${attributes})="[^"<>]*")*>`, 'g');
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 25, size: 'max' });
  const property = fc.asyncProperty(texts, async (text) => {
    const page = await markdown(text);
    expect(page.replace(allowed, '')).not.toMatch(/[<>]/);
    expect(page).not.toMatch(/(?:href|src)="javascript(?::|&)/);
  });
  await fc.assert(property, { seed: 2, numRuns: 2000 });
});

describe('text past a limit is shown whole but plain', () => {
  test.each([
    ['nested quotes', `${'>'.repeat(10_000)} <a>`],
    ['nested lists', `${'- '.repeat(10_000)}a`],
    ['nested emphasis', `${'*a **a '.repeat(40)}b${' a** a*'.repeat(40)}`],
    [
      'a table of millions of empty cells',
      `${'|a'.repeat(2000)}\n${'|-'.repeat(2000)}\n${'a\n'.repeat(2000)}`,
    ],
    ['a long link used many times', `[a]: /${'x'.repeat(10_000)}\n\n${'[a] '.repeat(2000)}`],
  ])('%s', async (_, text) => {
    const markdown = await openMarkdown({ markdown_max_time: 600_000 });
    expect(await markdown(text)).toBe(plain(text));
  });

  // Left alone, marked needs minutes for each of these.
  test.each([
    ['unclosed emphasis', `${'*a '.repeat(100_000)}a*`],
    ['unclosed strikethrough', `${'~a '.repeat(100_000)}a~`],
    ['a link with endless brackets', `www.a.b${')'.repeat(400_000)}`],
  ])('%s, and the next text is formatted', async (_, text) => {
    const markdown = await openMarkdown({ markdown_max_time: 50 });
    expect(await markdown(text)).toBe(plain(text));
    expect(await markdown('*a* ~~b~~')).toBe('<p><em>a</em> <del>b</del></p>\n');
  });

  test('length and depth are settings', async () => {
    const markdown = await openMarkdown({ markdown_max_length: 8, markdown_max_depth: 2 });
    expect(await markdown('*123456*')).toContain('<em>');
    expect(await markdown('*1234567*')).toBe(plain('*1234567*'));
    expect(await markdown('>> a')).toContain('<blockquote>\n<blockquote>');
    expect(await markdown('>>> a')).toBe(plain('>>> a'));
  });
});

test('a long ordinary text is formatted, the first time and again', async () => {
  const markdown = await openMarkdown({ markdown_max_time: 20_000 });
  const text = '# Head\n\nSome *text* and [a link](/x).\n\n- one\n- two\n\na|b\n-|-\n1|2\n\n';
  const expected = (await markdown(text)).repeat(1000);
  expect(await markdown(text.repeat(1000))).toBe(expected);
  expect(await markdown(text.repeat(1000))).toBe(expected);
});
