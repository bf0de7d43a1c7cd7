import { expect, it } from 'vitest';
import { openViews } from '../helpers/open-views.ts';

const data = { a: 'a', b: 'b' };
const keeping = { keep_line_breaks: true };

it.each([
  ['- <%= it.a %>\n- <%= it.b %>\n', '- a\n- b\n', '- a- b'],
  ['<%~ it.a %>\r\n\r\n<%~ it.b %>', 'a\n\nb', 'a\nb'],
  ['<% for (const x of [1, 2]) { %>\n<%= x %>\n<% } %>\n.', '1\n2\n.', '12.'],
  ['<%= it.a -%>\n<%= it.b _%>\n .', 'ab.', 'ab.'],
  ['<%= it.a %>\n<%- = it.b %>\n  <%_ = it.a %>', 'aba', 'aba'],
  ['<%= capture(() => { %>\nx<% }) %>', 'x', 'x'],
])('prints %j with and without views.keep_line_breaks', async (source, kept, dropped) => {
  const files = { 'index.eta': source };
  expect(await (await openViews(files, { settings: keeping })).render(data)).toBe(kept);
  expect(await (await openViews(files)).render(data)).toBe(dropped);
});

it('still names the line of an error', async () => {
  const files = { 'index.eta': '<%= it.a %>\n<%= it.b %>\n<%= it.c.d %>\n' };
  const { render } = await openViews(files, { settings: keeping });
  await expect(render(data)).rejects.toThrow('index.eta:3');
});
