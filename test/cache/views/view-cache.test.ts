import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Reads } from '../../../src/cache/reads.ts';
import { openViews } from '../../helpers/open-views.ts';

const page = { 'index.eta': '<%= it.name %>', 'index.md': '*text*' };
/** Shows whether the template ran. */
const random = { 'index.eta': '<%= Math.random() %>' };

describe.each(['file', 'memory'] as const)('with %s storage', (storage) => {
  test('a second identical render is a hit, and other data is a miss', async () => {
    const { render, outcomes } = await openViews(random, { cache: { storage } });
    const first = await render({ a: [1] });
    expect(await render({ a: [1] })).toBe(first);
    expect(await render({ a: [2] })).not.toBe(first);
    expect(outcomes()).toEqual(['miss', 'hit', 'miss']);
  });

  test('clear makes the next render a miss', async () => {
    const { render, cache } = await openViews(random, { cache: { storage } });
    const first = await render();
    await cache.clear();
    expect(await render()).not.toBe(first);
  });
});

test('a hit from memory makes no promise', async () => {
  const { views, render } = await openViews(page, { cache: {} });
  await render({ name: 'a' });
  const view = { format: 'html', folder: '', layout: null, data: { name: 'a' } };
  expect(views.render(view, { reads: new Reads() })).toMatchObject({ body: Buffer.from('a') });
});

test('events carry the key and the controller', async () => {
  class PostController {}
  const { render, events } = await openViews(page, { cache: {} });
  await render({}, { controller: PostController });
  await render({}, { controller: PostController });
  expect(events[0].key).toMatch(/^[0-9a-f]{64}$/);
  expect(events[1]).toMatchObject({ cache: 'view', key: events[0].key, source: PostController });
});

test('controller, folder, page, layout and format each have entries of their own', async () => {
  const files = { ...page, 'a.eta': '', 'b.eta': '', 'x/a.eta': '', 'layouts/a.eta': '' };
  const { render, outcomes } = await openViews(files, { cache: { json: true, xml: true } });
  const views = [
    ...[{}, { controller: class Other {} }, { page: 'a' }, { page: 'b' }, { layout: 'a' }],
    ...[{ folder: 'x', page: 'a' }, { format: 'markdown' }, { format: 'json' }, { format: 'xml' }],
  ];
  for (const view of [...views, ...views]) await render({}, view);
  expect(outcomes()).toEqual([...views.map(() => 'miss'), ...views.map(() => 'hit')]);
});

describe('what is cached', () => {
  test.each([
    [{}, { format: 'html' }, true],
    [{}, { format: 'markdown' }, true],
    [{}, { format: 'json' }, false],
    [{}, { format: 'xml' }, false],
    [{}, { format: 'own' }, false],
    [{ html: false }, { format: 'html' }, false],
    [{ markdown: false }, { format: 'markdown' }, false],
    [{ json: true }, { format: 'json' }, true],
    [{ views: { xml: true } }, { format: 'xml' }, true],
    [{ views: { html: false } }, { format: 'html' }, false],
    [{}, { cache: false }, false],
    [{}, { cache: { ttl: 0 } }, false],
    [{}, { format: 'json', cache: true }, true],
    [{}, { format: 'own', cache: true }, true],
    [{ html: false }, { cache: { ttl: 5 } }, true],
    [{ enabled: false }, { cache: true }, false],
  ])('settings %j and view %j: %s', async (cache, view, cached) => {
    const { views, render, outcomes } = await openViews(page, { cache });
    views.registerType('own', { render: async () => 'own' });
    expect(await render({ name: 'a' }, view)).toBe(await render({ name: 'a' }, view));
    expect(outcomes()).toEqual(cached ? ['miss', 'hit'] : []);
  });

  test("an entry lasts for the setting's ttl, or for the render's own", async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const { render, outcomes } = await openViews(page, { cache: { ttl: 100, storage: 'memory' } });
    for (const seconds of [0, 9, 2, 90]) {
      vi.setSystemTime(Date.now() + seconds * 1000);
      await render();
      await render({}, { cache: { ttl: 10 } });
    }
    expect(outcomes().join(' ')).toBe('miss miss hit hit hit miss miss miss');
  });

  test('a ttl that is no time is an error', async () => {
    const { render } = await openViews(page, { cache: {} });
    await expect(render({}, { cache: { ttl: -1 } })).rejects.toThrow('0 or more seconds, not -1');
  });
});

describe('after a deploy', () => {
  const files = {
    'posts/index.eta': 'page <%~ include(it.partial) %> <%= it.site %><%= it.added %>',
    'posts/index.md': 'doc',
    'part.eta': 'part',
    'layouts/default.eta': 'layout <%~ it.content %>',
  };

  async function deploy(changes: Record<string, string>, shared = {}, format = 'html') {
    const view = { format, folder: 'posts', layout: 'default' };
    const old = await openViews(files, { cache: {} });
    old.views.share('site', 'old');
    await old.render({ partial: 'part' }, view);
    await old.tiered.flush();
    const next = await openViews(changes, { cache: {}, basePath: old.basePath });
    for (const [name, value] of Object.entries({ site: 'old', ...shared })) {
      next.views.share(name, value);
    }
    return [await next.render({ partial: 'part' }, view), ...next.outcomes()];
  }

  test('what did not change is a hit from the storage', async () => {
    expect(await deploy({ 'unrelated.eta': 'new' })).toEqual(['layout page part old', 'hit']);
  });

  test.each([
    ['page', { 'posts/index.eta': 'NEW' }, {}, 'html'],
    ['Markdown page', { 'posts/index.md': 'NEW' }, {}, 'markdown'],
    ['layout', { 'layouts/default.eta': 'NEW' }, {}, 'html'],
    ['partial named by the data', { 'part.eta': 'NEW' }, {}, 'html'],
    ['partial that hides another', { 'posts/part.eta': 'NEW' }, {}, 'html'],
    ['shared value', {}, { site: 'NEW' }, 'html'],
    ['shared name', {}, { added: 'NEW' }, 'html'],
  ])('a new %s is never served old', async (_, changes, shared, format) => {
    expect(await deploy(changes, shared, format)).toEqual([expect.stringContaining('NEW'), 'miss']);
  });
});

describe('shared values', () => {
  test('one that is changed in place is seen', async () => {
    const { views, render } = await openViews({ 'index.eta': '<%= it.site.n %>' }, { cache: {} });
    const site = { n: 1 };
    views.share('site', site);
    await render();
    site.n = 2;
    expect(await render()).toBe('2');
  });

  test.each([
    '<%= it.user %>',
    '<%= it["us" + "er"] %>',
    '<% const { user } = it %><%= user %>',
    '<%~ include("user", { ...it }) %>',
    '<% layout("user") %>',
  ])('a value of the request read by %s keeps the render out', async (source) => {
    const user = '<%= it.user %>';
    const files = {
      'index.eta': source,
      'user.eta': user,
      'layouts/default.eta': '<%~ it.content %>',
    };
    const { views, render } = await openViews(files, { cache: {} });
    views.shareLazily('user', (context) => context.user);
    const view = { layout: 'default', cache: true };
    expect(await render({}, view, { user: 'ann' })).toBe('ann');
    expect(await render({}, view, { user: 'bob' })).toBe('bob');
  });

  test('a lazy value that the page does not read keeps nothing out', async () => {
    const { views, render } = await openViews(random, { cache: {} });
    views.shareLazily('user', (context) => context.user);
    expect(await render({}, {}, { user: 'ann' })).toBe(await render({}, {}, { user: 'bob' }));
  });

  test.each([
    [false, ['miss', 'miss']],
    [true, ['miss', 'hit']],
  ])('a function with stable: %s gives %j', async (stable, expected) => {
    const files = { 'index.eta': '<%= it.shout("a") %><%= markdown("b") %>' };
    const { views, render, outcomes } = await openViews(files, { cache: {} });
    views.share('shout', (text: string) => text.toUpperCase(), { stable });
    expect(await render()).toBe(await render());
    expect(outcomes()).toEqual(expected);
  });

  test('a stable lazy value is cached until it varies or its version changes', async () => {
    const files = { 'index.eta': '<%= it.url(it.absolute) %>' };
    const { views, render, outcomes } = await openViews(files, { cache: {} });
    const helper = (context: any) => (absolute: boolean) => {
      if (absolute) context.reads.noteKeyed('the host');
      return absolute ? context.host : '/';
    };
    views.shareLazily('url', helper, { stable: true, version: '1' });
    expect(await render({ absolute: true }, {}, { host: 'forged' })).toBe('forged');
    expect(await render({ absolute: true }, {}, { host: 'real' })).toBe('real');
    const readBefore = new Reads();
    readBefore.noteKeyed('the host');
    await render({}, {}, { reads: readBefore });
    await render();
    views.shareLazily('url', helper, { stable: true, version: '2' });
    await render();
    expect(outcomes()).toEqual(['miss', 'miss', 'miss', 'hit', 'miss']);
  });
});

test('data that changes while the storage is asked is not stored under its old key', async () => {
  const { render } = await openViews(page, { cache: {} });
  const data = { name: 'ann' };
  const pending = render(data);
  data.name = 'bob';
  await pending;
  expect(await render({ name: 'ann' })).toBe('ann');
});

test('nor is data that changes during an async render', async () => {
  const { views, render } = await openViews({}, { cache: { storage: 'memory' } });
  views.registerType('late', { render: (data: any) => Promise.resolve().then(() => data.name) });
  const data = { name: 'ann' };
  const pending = render(data, { format: 'late', cache: true });
  data.name = 'bob';
  await pending;
  expect(await render({ name: 'ann' }, { format: 'late', cache: true })).toBe('ann');
});
