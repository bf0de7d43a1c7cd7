import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Forbidden, HttpError, NotFound } from '../../src/support/errors/http-error.ts';
import { Problems } from '../../src/support/errors/problems.ts';
import { failureOf, openViews, renderTemplate } from '../helpers/open-views.ts';

test.each([
  ['an expression', 'a\nb\n<%= it.user.name %>', 3, "reading 'name'"],
  ['a later line of a tag', 'a\n<%\n  const a = 1;\n\n  it.user.name;\n%>', 5, "reading 'name'"],
  ['an else-if', '<% if (it.a) { %>\na\n<% } else if (it.b.c) { %>\n<% } %>', 3, "reading 'c'"],
  ['a callback', '<% [1].forEach((n) => { %>\n\n<%= n.a.b %>\n<% }) %>', 3, "reading 'b'"],
  ['a repeated tag', '<% let a = {} %><%= a.b %>\n<% a = null %>\n<%= a.b %>', 3, "reading 'b'"],
  ['text after U+2028', 'a\u2028b\u2028\n<%= nope %>\n\n<%= 1 %>', 2, 'nope is not defined'],
  ['an undeclared variable', '\n<% leaked = 1 %>', 2, 'leaked is not defined'],
  ['bad JavaScript', 'a\n<%= 1 %>\n<% const = 1 %>\nb', 3, 'Unexpected token'],
  ['an unclosed tag', 'a\n\n  <%= it.a', 3, 'unclosed tag'],
  ['an unclosed string', "a\n<%= 'a %>", 2, 'unclosed string'],
  ['an unclosed block', 'a\n<% if (it.a) { %>\nb', 2, 'a bracket is left open'],
  ['await', '\n<% await it.a %>', 2, 'await'],
])('a mistake in %s names file and line', async (_, source, line, message) => {
  const error = await failureOf(renderTemplate(source));
  expect(error.code).toBe('E_TEMPLATE');
  expect(error.message).toContain(`index.eta:${line}`);
  expect(error.message).toContain(message);
});

test('the place is the partial or layout at fault, and the cause is kept', async () => {
  const { render, path } = await openViews({
    'index.eta': 'fine',
    'outer.eta': '<%~ include("inner") %>',
    'inner.eta': '\n<%= it.fail() %>',
    'layouts/default.eta': '\n\n<%= it.fail() %>',
  });
  const data = {
    fail() {
      throw new RangeError('no');
    },
  };
  const inPartial = await failureOf(render(data, { page: 'outer' }));
  expect(inPartial.problems).toEqual([{ file: join(path, 'inner.eta'), line: 2, message: 'no' }]);
  expect(inPartial.cause).toBeInstanceOf(RangeError);
  await expect(render(data, { layout: 'default' })).rejects.toThrow('default.eta:3  no');
});

test('the line of a printing tag is known even when the stack is too short to hold it', async () => {
  const dive = (depth: number): string => (depth > 0 ? `${dive(depth - 1)}.` : JSON.parse('{'));
  await expect(renderTemplate('<%= 1 %>\n\n<%= it.dive(30) %>', { dive })).rejects.toThrow(
    'index.eta:3',
  );
  await expect(renderTemplate('<%= 1 %>\n<% throw "text" %>')).rejects.toThrow('index.eta  text');
});

test('an HttpError thrown under a template keeps its status', async () => {
  const deny = () => {
    throw new Forbidden();
  };
  await expect(renderTemplate('<% it.deny() %>', { deny })).rejects.toBeInstanceOf(Forbidden);
});

test('a missing page is a fault of the server that names the file', async () => {
  const { render, path } = await openViews({ 'posts/show.eta': '' });
  const error = await failureOf(render({}, { folder: 'posts', page: 'shwo' }));
  expect(error).not.toBeInstanceOf(HttpError);
  const file = join(path, 'posts/shwo.eta');
  expect(error.message).toBe(`The page ${file} does not exist. Did you mean "show"?`);
});

test('a missing default layout says what to do', async () => {
  const { render } = await openViews({ 'index.eta': '' });
  await expect(render({}, { layout: undefined })).rejects.toThrow(
    /layouts.default\.eta does not exist\. Create it, or pass null as the layout\./,
  );
});

test('a missing partial names the line that includes it', async () => {
  await expect(renderTemplate('\n<%~ include("nav") %>')).rejects.toThrow(
    /index\.eta:2 {2}The partial .*nav\.eta does not exist/,
  );
});

test('a template inside itself is an error, not a hang', async () => {
  const { render } = await openViews({
    'index.eta': '<%~ include("index") %>',
    'page.eta': '',
    'layouts/loop.eta': '<% layout("loop") %>',
  });
  await expect(render()).rejects.toThrow(/index\.eta.*call stack/);
  await expect(render({}, { page: 'page', layout: 'loop' })).rejects.toThrow(
    'loop.eta:1  The layout "loop" ends up inside itself.',
  );
});

test.each(['../secret', '/../../secret', '..\\secret', 'a//b', '.hidden', 'index\0', './index'])(
  'the page name %j is a 404',
  async (page) => {
    const files = {
      'secret.eta': 's',
      '../secret.eta': 's',
      'a/.hidden.eta': 's',
      'a/index.eta': '',
    };
    const { render } = await openViews(files);
    await expect(render({}, { folder: 'a', page })).rejects.toBeInstanceOf(NotFound);
  },
);

test('check reports every broken file at once, and runs none', async () => {
  const { views, path } = await openViews({
    'fine.eta': '<% throw new Error("ran") %>',
    'a/b/one.eta': '\n<% if ( %>\n<% const %>',
    'two.md': '---\ntitle: a\ntitle: b\n---\n',
    'notes.txt': '<% not a template',
  });
  const problems = new Problems();
  await views.check(problems);
  expect(problems.errors.map(({ file, line }) => [file, line])).toEqual([
    [join(path, 'a/b/one.eta'), 3],
    [join(path, 'two.md'), 3],
  ]);
});

test('exists tells the formats apart, and needs no views folder', async () => {
  const { views } = await openViews({ 'http_codes/404.eta': '', 'about.md': '' });
  expect([views.exists('http_codes/404'), views.exists('/about', 'markdown')]).toEqual([
    true,
    true,
  ]);
  expect([views.exists('about'), views.exists('http_codes/500')]).toEqual([false, false]);
  expect((await openViews()).views.exists('index')).toBe(false);
});
