import { HttpResponse } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';
import { listen, rawRequest } from '../../helpers/raw-http.ts';

describe('under the path of system.url', () => {
  const settings = { system: { url: 'https://site.example/shop' } };
  const members = `
    list() { return this.renderHtml(200, {}, 'list', null); }
    where({ path }) { return [path, this.homePath(), this.listPath(), this.listUrl()]; }
    go({ query }) { return this.redirect(query.to); }
    back() { return this.redirectBack(); }`;
  const routes = (prefix = '') => `
home: { route: ${prefix}/, controller: TestController@where }
list: { route: ${prefix}/items, controller: TestController@list }
save: { route: ${prefix}/items, method: POST, controller: TestController@where }
near: { route: ${prefix}/shopping, controller: TestController@where }
go: { route: ${prefix}/go, controller: TestController@go }
back: { route: ${prefix}/back, controller: TestController@back }`;
  const files = {
    'views/test/list.eta': `<%= it.form('save') %><%= it.pagination({ page: 1, pages: 2 }) %><%= it.urlHelper.pathTo('/a.css') %>`,
    'public/guide/index.html': 'Guide',
  };

  it('writes every link with it, and answers whether or not the proxy strips it', async () => {
    const app = await bootApp(withController(routes(), members, files), { settings });
    for (const base of ['', '/shop', '/shop/shop']) {
      expect((await app.inject(`${base}/shopping`)).json()).toEqual([
        '/shopping',
        '/shop/',
        '/shop/items',
        'https://site.example/shop/items',
      ]);
      const { body } = await app.inject(`${base}/items?q=1`);
      for (const link of [
        'action="/shop/items"',
        'href="/shop/items?q=1&amp;page=2"',
        '/shop/a.css',
      ])
        expect(body).toContain(link);
      expect((await app.inject(`${base}/guide`)).headers.location).toBe('/shop/guide/');
      expect((await app.inject(`${base}/guide/`)).body).toBe('Guide');
      expect((await app.inject({ method: 'PUT', url: `${base}/items` })).statusCode).toBe(405);
    }
    expect((await app.inject('/shop?a=1')).json()[0]).toBe('/');

    const redirects = {
      '/items': '/shop/items',
      '/shopping': '/shop/shopping',
      '/shop': '/shop',
      '/shop/items': '/shop/items',
      '/shop/shop/items': '/shop/items',
      '//other.example/a': '//other.example/a',
      'https://site.example/blog': 'https://site.example/blog',
      edit: 'edit',
    };
    for (const [to, location] of Object.entries(redirects)) {
      expect((await app.inject({ url: '/go', query: { to } })).headers.location).toBe(location);
    }
    const back = async (referer: string) =>
      (await app.inject({ url: '/back', headers: { referer } })).headers.location;
    expect([
      await back('https://site.example/shop/items'),
      await back('https://site.example/blog'),
    ]).toEqual(['/shop/items', '/shop/']);
  });

  it('leaves routes alone that spell it out', async () => {
    const app = await bootApp(withController(routes('/shop'), members, files), { settings });
    expect((await app.inject('/shop/shopping')).json()).toEqual([
      '/shop/shopping',
      '/shop',
      '/shop/items',
      'https://site.example/shop/items',
    ]);
    expect((await app.inject('/shop/items')).body).toContain('action="/shop/items"');
  });
});

const echoing = (settings = {}) =>
  bootApp(
    {},
    {
      settings,
      setup(app) {
        app.route(
          { name: 'admin', route: '/admin', method: ['GET', 'POST'] },
          ({ path, ip, body, urlHelper }: any) => ({ path, ip, body, link: urlHelper.adminUrl() }),
        );
        app.route({ route: '/cached', cache: 60 }, () => 'page');
        app.route({ route: '/any', cache: 60, vary: 'x-a' }, () =>
          new HttpResponse(200, '').header('Vary', '*'),
        );
      },
    },
  );

it('gives a filter the path that the router saw, however the target is spelt', async () => {
  const url = await listen(await echoing());
  for (const target of [
    'http://real.example/admin?a=1',
    'HTTP://me@real.example/admin',
    '/%61dmin',
    '/admin#x',
  ]) {
    expect(await rawRequest(url, `GET ${target} HTTP/1.1`, 'Host: other.example')).toContain(
      '"path":"/admin"',
    );
  }
  expect(
    await rawRequest(url, 'GET http://real.example/admin HTTP/1.1', 'Host: other.example'),
  ).toContain('"http://real.example/admin"');
});

it("takes the port off a forwarded address, a proxy's too", async () => {
  const app = await echoing({ server: { trust_proxy: ['loopback', '10.0.0.0/8'] } });
  const hops = {
    '192.0.2.1:5123': '192.0.2.1',
    '[2001:db8::1]:443': '2001:db8::1',
    '2001:db8::1:80': '2001:db8::1:80',
    '192.0.2.1:1, 10.0.0.2:2': '192.0.2.1',
  };
  for (const [sent, ip] of Object.entries(hops)) {
    expect(
      (await app.inject({ url: '/admin', headers: { 'x-forwarded-for': sent } })).json().ip,
    ).toBe(ip);
  }
});

it('gives a cached page its Age, and knows its tag after a proxy has compressed it', async () => {
  const app = await echoing();
  const { etag, age } = (await app.inject('/cached')).headers as any;
  expect(age).toBeUndefined();
  expect((await app.inject('/cached')).headers).toMatchObject({
    'x-cache': 'HIT',
    age: expect.stringMatching(/^\d+$/),
  });
  const statusFor = async (tags: string) =>
    (await app.inject({ url: '/cached', headers: { 'if-none-match': tags } })).statusCode;
  expect(await statusFor(etag.replace(/"$/, '-gzip"'))).toBe(304);
  expect(await statusFor(`"a,b", W/${etag.replace(/"$/, '-br"')}`)).toBe(304);
  expect(await statusFor('"other-gzip"')).toBe(200);

  await app.inject('/any');
  expect((await app.inject('/any')).headers).toMatchObject({ vary: '*', 'x-cache': 'MISS' });
});

it('reads bodies as real clients send them', async () => {
  const app = await echoing();
  const bodyOf = async (type: string, payload: string | Buffer) =>
    (
      await app.inject({
        method: 'POST',
        url: '/admin',
        headers: { 'content-type': type },
        payload,
      })
    ).json().body;
  for (const boundary of ['==17==', 'a/b:c?']) {
    const payload = `--${boundary}\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--${boundary}--\r\n`;
    expect(
      await bodyOf(`multipart/form-data; boundary=${boundary}; charset=utf-8`, payload),
    ).toEqual({ a: '1' });
  }
  const utf16 = Buffer.from('\ufeff{"a":"é"}', 'utf16le');
  expect(await bodyOf('application/json', utf16)).toEqual({ a: 'é' });
  expect(await bodyOf('application/json; charset=utf-8', utf16.swap16())).toEqual({ a: 'é' });

  const rows = {
    'i[][name]=a&i[][qty]=1&i[][name]=b&i[][qty]=2': [
      { name: 'a', qty: '1' },
      { name: 'b', qty: '2' },
    ],
    'i[][t][]=a&i[][t][]=b&i[][o][x]=1&i[][o][y]=2&i[][o][x]=3': [
      { t: ['a', 'b'], o: { x: '1', y: '2' } },
      { o: { x: '3' } },
    ],
    'i[]=a&i[][name]=b&i[]=c': ['a', { name: 'b' }, 'c'],
    'i[0][name]=a&i[][qty]=1': [{ name: 'a' }, { qty: '1' }],
  };
  for (const [sent, i] of Object.entries(rows)) {
    expect(await bodyOf('application/x-www-form-urlencoded', sent)).toEqual({ i });
  }
});
