import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml, html, SafeHtml, toHtml } from '../../../src/support/text/html.ts';

test('escaping replaces the five special characters and nothing else', () => {
  const entities = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
  const text = fc.string({ unit: fc.constantFrom(...'&<>"\'=?a \0é😀') });
  const property = fc.property(text, (value) => {
    expect(escapeHtml(value)).toBe([...value].map((each) => entities[each] ?? each).join(''));
  });
  fc.assert(property, { seed: 1 });
});

test('html escapes its values, keeps nested markup and joins lists', () => {
  const items = ['a<', 'b'].map((item) => html`<li>${item}</li>`);
  const list = html`<ul title="${'"x'}">${items}${null}${undefined}${0}${['<']}</ul>`;
  expect(toHtml(list)).toBe('<ul title="&quot;x"><li>a&lt;</li><li>b</li>0&lt;</ul>');
});

test('markup that went through JSON is text again', () => {
  expect(toHtml(JSON.parse(JSON.stringify(new SafeHtml('<b>'))))).toBe('&lt;b&gt;');
});
