import { expect, it } from 'vitest';
import { openViews } from '../helpers/open-views.ts';

it('writes a Set as a list and a Map as an object, at any depth', async () => {
  const { render } = await openViews();
  const data = {
    tags: new Set([1n]),
    rows: [new Map([['a', new Set()]])],
    pairs: new Map([[{ id: 1 }, 2]]),
    none: {},
  };
  expect(JSON.parse(await render(data, { format: 'json' }))).toEqual({
    tags: ['1'],
    rows: [{ a: [] }],
    pairs: [[{ id: 1 }, 2]],
    none: {},
  });
  expect(await render({ tags: new Set(['a']) }, { format: 'json' })).toBe('{"tags":["a"]}');
  expect(await render(new Map(), { format: 'json' })).toBe('{}');
});

it('names a Promise that was not awaited, at any depth', async () => {
  const { render } = await openViews();
  const rendering = async () =>
    render({ user: { posts: Promise.resolve([]) } }, { format: 'json' });
  await expect(rendering).rejects.toThrow('The data under "posts" is a Promise');
});
