import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Eta } from 'eta';
import { describe, expect, test } from 'vitest';
import { Reads } from '../../src/cache/reads.ts';
import { html } from '../../src/support/text/html.ts';
import { failureOf, openViews, renderTemplate } from '../helpers/open-views.ts';
import { writeFiles } from '../helpers/temp-folder.ts';

describe('printing', () => {
  test('escapes unless the raw tag is used', async () => {
    const page = await renderTemplate('<%= it.text %>|<%~ it.text %>', { text: `<a b="c">&'` });
    expect(page).toBe(`&lt;a b=&quot;c&quot;&gt;&amp;&#39;|<a b="c">&'`);
  });

  test('escapes what an object or a list turns into', async () => {
    const data = { list: ['<a>'], object: { toString: () => '<b>' } };
    expect(await renderTemplate('<%= it.list %><%= it.object %>', data)).toBe('&lt;a&gt;&lt;b&gt;');
  });

  test.each(['=', '~'])('the tag %s prints nothing for null and undefined only', async (tag) => {
    const source = `<% for (const value of it.values) { %>[<%${tag} value %>]<% } %>`;
    const values = [null, undefined, 0, false, 10n, html`<i>${'<'}</i>`];
    expect(await renderTemplate(source, { values })).toBe('[][][0][false][10][<i>&lt;</i>]');
  });

  test.each([
    "back\\slash 'quote' `tick` ${x}\n\u2028end",
    '<% if (it.n > 1) { %>\nmany\n<% } else { %>\none\n<% } %>\n',
    '<% if (it.n < 1) { %>a<% } %><% else { %>b<% } %>',
    '<% switch (it.n) { %><% case 2: %>two<% break } %>',
    'a\n<%- /* %> */ _%>  \n b <%_ // comment %>c',
    '<%\n  const a = 1\n  const b = "%>"\n%><%= a + b %><%= `\n${a}` %>',
    '<% [1, 2].forEach((n) => { output(n) }) %><% const x = capture(() => { %>x<% }) %><%~ x + x %>',
  ])('gives what Eta gives for %j', async (source) => {
    expect(await renderTemplate(source, { n: 2 })).toBe(new Eta().renderString(source, { n: 2 }));
  });

  test('a template may return early, and reuse the name of a helper', async () => {
    expect(await renderTemplate('<% const layout = 1 %><%= layout %><% return %>b')).toBe('1');
  });
});

describe('layouts', () => {
  const layouts = {
    'layouts/default.eta': '<title><%= it.title %></title><%~ it.content %>',
    'layouts/bare.eta': '(<%= it.content %>)',
  };

  test('a page is found in its folder and wrapped in the default layout', async () => {
    const { views } = await openViews({ ...layouts, 'admin/user_profile/index.eta': '<p>' });
    const view = { format: 'html', folder: 'admin/user_profile', data: { title: 'T' } };
    expect(views.render(view, { reads: new Reads() })).toEqual({
      contentType: 'text/html; charset=utf-8',
      body: '<title>T</title><p>',
    });
  });

  test('a layout is chosen by name, and null gives a fragment', async () => {
    const { render } = await openViews({ ...layouts, 'about.eta': '<p>' });
    expect(await render({}, { folder: 'x', page: '/about', layout: 'bare' })).toBe('(<p>)');
    expect(await render({}, { page: 'about', layout: null })).toBe('<p>');
  });

  test('a page sets a value for its layout, and the data stays as it was', async () => {
    const page = '<% it.title = "New" %><%= it.content %>!';
    const { render } = await openViews({ ...layouts, 'index.eta': page });
    const data = Object.freeze({ title: 'Old', content: 'mine' });
    expect(await render(data, { layout: 'default' })).toBe('<title>New</title>mine!');
  });

  test('a template chooses its own layout, layouts nest, and a fragment has none', async () => {
    const { render } = await openViews({
      ...layouts,
      'layouts/admin.eta': '<% layout("default", { title: "Admin" }) %>[<%~ it.content %>]',
      'index.eta': '<% layout("admin") %>page',
    });
    expect(await render({}, { layout: 'absent' })).toBe('<title>Admin</title>[page]');
    expect(await render({}, { layout: null })).toBe('page');
  });

  test('a page fills the blocks of its layout', async () => {
    const { render } = await openViews({
      'layouts/default.eta':
        '<%= block("head") %>|<%~ it.content %>|<%~ block("foot", () => { %>foot<% }) %>',
      'index.eta': '<% block("head", () => { %><meta><% }) %>page',
      'plain.eta': '<% block("foot", () => { %>mine<% }) %>plain',
    });
    expect(await render({}, { layout: 'default' })).toBe('<meta>|page|foot');
    expect(await render({}, { layout: 'default', page: 'plain' })).toBe('|plain|mine');
  });
});

describe('partials', () => {
  test('see the data and their own, and change neither for their parent', async () => {
    const { render } = await openViews({
      'index.eta':
        '<%= include("partials/row", { b: 2 }) %><%~ include("partials/row") %><%= it.a %>',
      'partials/row.eta': '<i><%= it.a %><%= it.b %></i><% it.a = "changed" %>',
    });
    expect(await render({ a: 1 })).toBe('<i>12</i><i>1</i>1');
  });

  test('are looked for beside the template, then in the views folder', async () => {
    const names = ['nav', './nav', '/nav', '../nav.eta', 'top'];
    const { render } = await openViews({
      'posts/index.eta': '<% for (const name of it.names) { %><%~ include(name) %> <% } %>',
      'posts/nav.eta': 'near',
      'nav.eta': 'far',
      'top.eta': 'top',
    });
    expect(await render({ names }, { folder: 'posts' })).toBe('near near far far top ');
  });

  test('cannot come from outside the views folder', async () => {
    const files = { 'index.eta': '<%~ include("../secret") %>', '../secret.eta': 'secret' };
    const { render } = await openViews(files);
    expect(await failureOf(render())).toMatchObject({ code: 'E_TEMPLATE_NOT_FOUND' });
  });
});

describe('data', () => {
  class Post {
    #title = 'Hello';
    get title() {
      return this.#title;
    }
    shout() {
      return this.#title.toUpperCase();
    }
  }

  test('an instance keeps its getters and methods, in partials too', async () => {
    const { render } = await openViews({
      'index.eta': '<%= it.shout() %> <%~ include("title") %> <% it.title = "x" %><%= it.title %>',
      'outer.eta': '<%~ include("title", it.post) %>',
      'title.eta': '<%= it.title %>',
    });
    expect(await render(new Post())).toBe('HELLO Hello x');
    expect(await render({ title: 'outer', post: new Post() }, { page: 'outer' })).toBe('Hello');
  });

  test('a __proto__ key is only data', async () => {
    const data = JSON.parse('{"__proto__": {"admin": true}}');
    expect(await renderTemplate('<%= it.admin %><%= typeof it.markdown %>', data)).toBe('function');
  });

  test.each([
    ['list', []],
    ['promise', Promise.resolve({})],
    ['string', 'text'],
  ])('a %s is refused', async (kind, data) => {
    await expect(renderTemplate('', data)).rejects.toThrow(`such as { posts }, not a ${kind}.`);
  });
});

describe('reloading', () => {
  const versions = (n: number) => ({
    'index.eta': `page${n} <%~ include("part") %>`,
    'part.eta': `part${n}`,
    'index.md': `doc${n}`,
    'layouts/default.eta': `layout${n} <%~ it.content %>`,
  });

  test.each([
    { development: true, n: 2 },
    { development: false, n: 1 },
  ])('after an edit, development $development shows version $n', async ({ development, n }) => {
    const { render, path } = await openViews(versions(1), { development });
    const both = async () => [
      await render({}, { layout: 'default' }),
      await render({}, { format: 'markdown' }),
    ];
    await both();
    writeFiles(path, versions(2));
    expect(await both()).toEqual([`layout${n} page${n} part${n}`, `<p>doc${n}</p>\n`]);
  });

  test('development sees a file appear, break, mend and go', async () => {
    const { render, path } = await openViews({}, { development: true });
    expect((await failureOf(render())).code).toBe('E_TEMPLATE_NOT_FOUND');
    writeFiles(path, { 'index.eta': '<% if ( %>' });
    expect((await failureOf(render())).code).toBe('E_TEMPLATE');
    writeFiles(path, { 'index.eta': 'fine' });
    expect(await render()).toBe('fine');
    rmSync(join(path, 'index.eta'));
    expect((await failureOf(render())).code).toBe('E_TEMPLATE_NOT_FOUND');
  });
});
