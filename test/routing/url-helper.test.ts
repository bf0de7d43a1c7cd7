import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bootApp, closeAndReadLog, withController } from '../helpers/boot-app.ts';

const FILES = withController(
  `
user_profile: { route: '/users/{id}', controller: TestController@links }
page: { route: /page, controller: TestController@page }
echo: { route: '/echo/{word}', controller: TestController@echo }
rest: { route: '/*rest', method: PUT, controller: TestController@echo }`,
  `links() {
    return [
      this.userProfilePath({ id: 7 }),
      this.userProfileUrl({ id: 7 }),
      this.urlFor('user_profile', { id: 'a/b c' }),
      this.urlForAbsolute('page'),
      this.urlFor('nope'),
      this.urlForAbsolute('nope'),
      this.routeExists('page'),
      this.routeExists('nope'),
      typeof this.nopePath,
    ];
  }
  page() { return this.renderHtml(200, {}, 'index', null); }
  echo(request) { return { word: request.params.word, query: request.query }; }`,
  {
    'views/test/index.eta': `<%= it.urlHelper.userProfileUrl({ id: 1 }) %> <%= it.urlHelper.routePath('page') %>`,
  },
);

describe('URL helpers', () => {
  it('are on controllers', async () => {
    const app = await bootApp(FILES);
    const response = await app.inject({ url: '/users/1', headers: { host: 'blog.test:8080' } });
    expect(response.json()).toEqual([
      '/users/7',
      'http://blog.test:8080/users/7',
      '/users/a%2Fb%20c',
      'http://blog.test:8080/page',
      null,
      null,
      true,
      false,
      'undefined',
    ]);
  });

  it.each([
    [
      'development',
      [
        'No route has the helper userProfilPath(), so it gives null. Did you mean "userProfilePath"?',
      ],
    ],
    ['production', []],
  ])('give null for an unknown route in %s', async (environment, warnings) => {
    const app = await bootApp(FILES, { settings: { system: { environment } } });
    expect(app.urlHelper.userProfilPath?.({ id: 1 })).toBeNull();
    expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual(warnings);
  });

  it("are in views, where one visitor's Host never reaches another", async () => {
    const app = await bootApp(FILES);
    for (const host of ['forged.test', 'blog.test']) {
      expect((await app.inject({ url: '/page', headers: { host } })).body).toBe(
        `http://${host}/users/1 /page`,
      );
    }
    expect((await app.inject({ url: '/page', headers: { host: 'a.test/"><b' } })).statusCode).toBe(
      400,
    );
  });

  it('ignore Host under system.url, and forwarded headers without server.trust_proxy', async () => {
    const headers = {
      host: 'direct.test',
      'x-forwarded-host': 'proxy.test',
      'x-forwarded-proto': 'https',
    };
    const linkWith = async (settings: any) =>
      (await (await bootApp(FILES, { settings })).inject({ url: '/users/1', headers })).json()[1];
    expect(await linkWith({})).toBe('http://direct.test/users/7');
    expect(await linkWith({ server: { trust_proxy: true } })).toBe('https://proxy.test/users/7');
    expect(await linkWith({ server: { trust_proxy: 1 } })).toBe('https://proxy.test/users/7');
    expect(await linkWith({ server: { trust_proxy: '10.0.0.0/8' } })).toBe(
      'http://direct.test/users/7',
    );
    expect(
      await linkWith({ system: { url: 'https://blog.test/' }, server: { trust_proxy: true } }),
    ).toBe('https://blog.test/users/7');
  });

  it('turn extra values into the query, and refuse a missing parameter', async () => {
    const { urlHelper } = await bootApp(FILES);
    expect(
      urlHelper.routePath('user_profile', { id: 0, tag: ['a', 'b&c'], none: null, by: { age: 3 } }),
    ).toBe('/users/0?tag=a&tag=b%26c&by%5Bage%5D=3');
    expect(urlHelper.routePath('rest', { rest: '/evil.test/a b' })).toBe('/evil.test/a%20b');
    expect(() => urlHelper.routePath('user_profile')).toThrow('needs the parameter "id"');
    expect(() => urlHelper.routeUrl('page')).toThrow('system.url');
    expect(urlHelper.getAvailableRoutes()[0]).toEqual({
      name: 'user_profile',
      method: 'GET',
      path: '/users/{id}',
    });
  });

  it('belong to one application', async () => {
    const other = await bootApp(
      withController(
        'user_profile: { route: /me, controller: TestController@link }',
        'link() { return this.userProfilePath(); }',
      ),
    );
    const app = await bootApp(FILES);
    expect((await other.inject('/me')).body).toBe('/me');
    expect((await app.inject('/users/1')).json()[0]).toBe('/users/7');
  });

  it('make links that bring any text back unchanged', async () => {
    const app = await bootApp(FILES);
    const text = fc.string({ unit: 'binary' });
    // Every client removes the segments . and .. from a path, encoded or not.
    const word = text.filter((each) => !/^\.{0,2}$/.test(each));
    await fc.assert(
      fc.asyncProperty(word, text, async (word, q) => {
        const response = await app.inject(app.urlHelper.routePath('echo', { word, q })!);
        expect(response.json()).toEqual({ word, query: { q } });
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
