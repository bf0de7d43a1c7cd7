import { expect, test, vi } from 'vitest';
import { openViews } from '../helpers/open-views.ts';

const everywhere = {
  'index.eta': '<%= it.name %> <%~ include("part") %>',
  'part.eta': '<%= it.name %>',
  'layouts/default.eta': '<%~ it.content %> <%= it.name %>',
};

test('a shared value reaches pages, partials and layouts, and the data wins over it', async () => {
  const { views, render } = await openViews(everywhere);
  views.share('name', 'site');
  expect(await render({}, { layout: 'default' })).toBe('site site site');
  expect(await render({ name: 'own' }, { layout: 'default' })).toBe('own own own');
  expect(await render({ name: null }, { layout: 'default' })).toBe('  ');
});

test('a page that overwrites a shared value does so for its own render', async () => {
  const { views, render } = await openViews({ ...everywhere, 'set.eta': '<% it.name = "set" %>' });
  views.share('name', 'site');
  expect(await render({}, { page: 'set', layout: 'default' })).toBe(' set');
  expect(await render()).toBe('site site');
});

test('a lazy value is computed once for each render that reads it', async () => {
  const { views, render } = await openViews(everywhere);
  const read = vi.fn((context) => context.user);
  views.shareLazily('name', read);
  expect(await render({}, { layout: 'default' }, { user: 'ann' })).toBe('ann ann ann');
  expect(await render({}, { layout: 'default' }, { user: 'bob' })).toBe('bob bob bob');
  expect(read).toHaveBeenCalledTimes(2);
});

test('spreading, printing or passing on `it` computes nothing lazy', async () => {
  const { views, render } = await openViews({
    'index.eta':
      '<%~ JSON.stringify(it) %><%~ include("keys", { ...it }) %><%~ include("keys", it) %>',
    'keys.eta': '<% for (const key in it) { %> <%= key %><% } %>',
    'layouts/default.eta': '<%~ it.content %>',
  });
  const read = vi.fn();
  views.shareLazily('session', read);
  expect(await render({ a: 1 }, { layout: 'default' })).toBe('{"a":1} a a');
  expect(read).not.toHaveBeenCalled();
});

test('two applications share nothing', async () => {
  const [first, second] = [await openViews(everywhere), await openViews(everywhere)];
  first.views.share('name', 'first');
  expect([await first.render(), await second.render()]).toEqual(['first first', ' ']);
});
