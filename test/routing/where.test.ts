import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { bootApp, bootError, withController } from '../helpers/boot-app.ts';

const show = 'controller: TestController@show';
const MEMBERS =
  'show({ routeName, params }) { return { routeName, params }; } update(request) { return this.show(request); }';
const ROUTES = `
blog: { route: '/blog/{id}-{slug}', where: { id: integer }, ${show} }
loose: { route: '/loose/{id}-{slug}', ${show} }
last: { route: '/last/{slug}-{id}.html', where: { id: integer, slug: slug }, ${show} }
file: { route: '/file/{name}.{type}', ${show} }
plain: { route: '/file/{name}', ${show} }
fixed: { route: /file/new, ${show} }
docs: { route: '/docs/*page', ${show} }
key: { route: '/key/{key}', where: { key: uuid }, ${show} }
localised:
  prefix: /in/{language}
  where: { language: '^(en|de)$' }
  routes:
    posts: { resource: posts, controller: TestController, only: [show, update], where: { id: integer } }`;

it('divides a path by its constraints, gives integers as numbers, and answers a mismatch with 404', async () => {
  const app = await bootApp(withController(ROUTES, MEMBERS), {
    settings: { openapi: { enabled: true } },
  });
  const key = 'C56A4180-65aa-42ec-a945-5fd21dec0538';
  const matches = {
    '/blog/13-green-tea': { id: 13, slug: 'green-tea' },
    '/blog/-1-a-/': { id: -1, slug: 'a-' },
    '/last/th%C3%A9-2-13.html': { slug: 'thé-2', id: 13 },
    [`/key/${key}`]: { key },
    '/in/de/posts/0': { language: 'de', id: 0 },
  };
  for (const [url, params] of Object.entries(matches))
    expect((await app.inject(url)).json().params).toEqual(params);

  const mismatches = [
    '/blog/x-tea',
    '/blog/13-',
    '/blog/013-tea',
    '/blog/9007199254740993-tea',
    '/last/Tea-1.html',
    `/blog/1-${'a'.repeat(600)}`,
    '/key/1',
    '/in/end/posts/1',
    '/in/en/posts/1.5',
    '/in/en/posts/1%0A',
  ];
  for (const url of mismatches) {
    for (const method of ['GET', 'HEAD', 'DELETE'] as const) {
      expect([url, (await app.inject({ url, method })).statusCode]).toEqual([url, 404]);
    }
  }
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const put = (url: string) => app.inject({ method: 'POST', url, headers, payload: '_method=PUT' });
  expect((await put('/in/en/posts/7')).json()).toEqual({
    routeName: 'post_update',
    params: { language: 'en', id: 7 },
  });
  expect((await put('/in/en/posts/x')).statusCode).toBe(404);
  expect((await app.inject({ method: 'DELETE', url: '/in/en/posts/7' })).statusCode).toBe(405);

  const { paths } = (await app.inject('/openapi.json')).json();
  expect(
    paths['/in/{language}/posts/{id}'].get.parameters.map(({ schema }: any) => schema),
  ).toEqual([{ type: 'string', pattern: '^(?:(en|de))$' }, { type: 'integer' }]);
});

it('names a mistake in where', async () => {
  const message = await bootError(
    withController(
      `
a: { route: '/a/{id}', where: { id: intger }, ${show} }
b: { route: '/b/{id}', where: { di: integer }, ${show} }
c: { route: '/c/{id}', where: { id: '[0-9' }, ${show} }
d: { prefix: /d, where: { key: uuid }, routes: [{ route: /, ${show} }] }`,
      MEMBERS,
    ),
  );
  expect(message).toMatch(/:3:.*Did you mean "integer"/);
  expect(message).toMatch(/:4:.*names no parameter "di"/);
  expect(message).toMatch(/:5:.*Invalid regular expression/);
  expect(message).toMatch(/:6:.*names no parameter "key"/);
});

it.each([undefined, 'https://site.example/shop'])(
  'reaches its route with the same values, or warns in development, with system.url %s',
  async (url) => {
    const app = await bootApp(withController(ROUTES, MEMBERS), {
      settings: { system: { environment: 'development', url }, logging: { requests: false } },
    });
    const warn = vi.spyOn(app.log, 'warn').mockImplementation(() => {});
    const unit = fc.constantFrom(...'ab1-./%?# é\n+:*', 'new', 'shop', '%2F', '🍵');
    const value = fc.oneof(fc.integer(), fc.string({ unit, minLength: 1, maxLength: 4 }));
    const routes = fc.constantFrom<[string, string[]]>(
      ['blog', ['id', 'slug']],
      ['loose', ['id', 'slug']],
      ['last', ['slug', 'id']],
      ['file', ['name', 'type']],
      ['plain', ['name']],
      ['docs', ['page']],
    );
    const outcomes = new Set<boolean>();
    await fc.assert(
      fc.asyncProperty(routes, value, value, async ([name, keys], ...given) => {
        warn.mockClear();
        const values = Object.fromEntries(keys.map((key, index) => [key, given[index]]));
        const link = (app.urlHelper as any).routePath(name, values);
        const { routeName, params } = (await app.inject(new URL(link, 'http://a').pathname)).json();
        const arrives =
          routeName === name && keys.every((key) => String(params[key]) === String(values[key]));
        expect([link, warn.mock.calls.length]).toEqual([link, arrives ? 0 : 1]);
        outcomes.add(arrives);
      }),
      { seed: 14, numRuns: 300 },
    );
    expect(outcomes.size).toBe(2);
  },
);

it('reads anchored alternatives in a segment that has other text', async () => {
  const route = { route: '/guide-{language}.html', where: { language: '^en$|^de$' } };
  const app = await bootApp({}, { setup: (app) => app.route(route, ({ params }: any) => params) });
  for (const language of ['en', 'de']) {
    expect((await app.inject(`/guide-${language}.html`)).json()).toEqual({ language });
  }
  expect((await app.inject('/guide-ende.html')).statusCode).toBe(404);
});
