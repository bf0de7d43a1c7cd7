import { type BootOptions, HttpResponse } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, bootError, withController } from '../../helpers/boot-app.ts';
import { visitor } from '../../helpers/visitor.ts';

const FILES = withController(
  `save: { route: /save, method: [GET, POST, DELETE], controller: TestController@save }
hook: { route: /hook, method: POST, controller: TestController@save, allow_cross_site: true }
guarded: { route: /guarded, method: [GET, POST], controller: TestController@save, filter: csrf }
early: { route: /early, method: PUT, controller: TestController@save, filters: [csrf, rate_limit] }
late: { route: /late, method: POST, controller: TestController@save, filters: [rate_limit, csrf] }
page: { route: /page, view: page }
renew: { route: /renew, controller: TestController@renew }
back: { route: /back, controller: TestController@back }
onward: { route: /onward, controller: TestController@onward }`,
  `save() { return 'saved'; }
  renew({ session }) { session.regenerate(); return session.csrfToken(); }
  back() { return this.redirectBack('/home'); }
  onward({ query }) { return this.redirectWithinSite(query.to, '/home'); }`,
  { 'views/page.eta': "<%= it.form('guarded') %>", 'public/site.css': 'a {}' },
);

const open = (settings: BootOptions['settings'] = {}) =>
  bootApp(FILES, { settings: { rate_limit: { enabled: true, storage: 'memory' }, ...settings } });

describe('a write', () => {
  const other = 'https://other.example';
  const cross = { 'sec-fetch-site': 'cross-site', origin: other };
  const anyOrigin = { cors: { origins: ['*'] } };
  const forwarded = { origin: 'https://www.example', 'x-forwarded-host': 'www.example' };

  it.each([
    [200, {}, {}],
    [200, { 'sec-fetch-site': 'same-origin', origin: 'https://proxied.example' }, {}],
    [200, { 'sec-fetch-site': 'none' }, {}],
    [403, cross, {}],
    [403, { 'sec-fetch-site': 'cross-site' }, {}],
    [403, { 'sec-fetch-site': 'same-site', origin: 'https://sub.app.example' }, {}],
    [403, { 'sec-fetch-site': 'cross-site', origin: 'http://app.example' }, {}],
    [200, { origin: 'http://app.example' }, {}],
    [200, { origin: 'https://app.example', host: 'APP.example:443' }, {}],
    [403, { origin: 'http://app.example:81' }, {}],
    [403, { origin: 'http://app.example.other.example' }, {}],
    [403, { origin: 'null' }, {}],
    [403, forwarded, {}],
    [200, forwarded, { server: { trust_proxy: true } }],
    [200, forwarded, { system: { url: 'https://www.example/blog' } }],
    [
      403,
      { origin: 'http://app.example', 'x-forwarded-proto': 'https' },
      { server: { trust_proxy: true } },
    ],
    [200, cross, { security: { trusted_origins: ['https://Other.example/'] } }],
    [200, cross, { cors: { origins: [other] } }],
    [200, cross, { security: { refuse_cross_site: false } }],
    [403, cross, anyOrigin],
    [403, { ...cross, 'content-type': 'text/plain;x="application/json"' }, anyOrigin],
    [403, { ...cross, 'content-type': 'application/x-www-form-urlencoded' }, anyOrigin],
    [200, { ...cross, 'content-type': 'application/json' }, anyOrigin],
  ])('gets %i with %j and %j', async (status, headers, settings) => {
    const app = await open(settings);
    const sent = { host: 'app.example', ...headers };
    expect((await app.inject({ method: 'POST', url: '/save', headers: sent })).statusCode).toBe(
      status,
    );
  });

  it('from another site is refused by any method, unless its route allows it', async () => {
    const app = await open();
    const client = visitor(app);
    const refused = await app.inject({ method: 'DELETE', url: '/save', headers: cross });
    expect(refused.json()).toMatchObject({ status: 403, code: 'E_CROSS_SITE' });
    expect((await client.post('/save', { _method: 'DELETE' }, cross)).statusCode).toBe(403);
    expect((await client.get('/save', cross)).body).toBe('saved');
    expect((await client.post('/hook', {}, cross)).body).toBe('saved');
  });
});

describe('the csrf filter', () => {
  const tokenOf = async (client) =>
    /name="csrf_token" value="(.+?)"/.exec(await client.text('/page'))![1];

  it('takes the token of the session, as a field or a header', async () => {
    const app = await open();
    const [ada, bob] = [visitor(app), visitor(app)];
    expect(await ada.text('/guarded')).toBe('saved');
    expect((await ada.post('/guarded')).statusCode).toBe(403);
    const [first, second, foreign] = [await tokenOf(ada), await tokenOf(ada), await tokenOf(bob)];
    expect(first).not.toBe(second);
    expect((await ada.post('/guarded', { csrf_token: first })).body).toBe('saved');
    expect((await ada.post('/guarded', {}, { 'x-csrf-token': second })).body).toBe('saved');
    for (const wrong of [
      {},
      { csrf_token: '' },
      { csrf_token: foreign },
      { 'csrf_token[]': first },
    ]) {
      const response = await ada.post('/guarded', wrong, { accept: 'application/json' });
      expect(response.json()).toMatchObject({ status: 403, code: 'E_CSRF_TOKEN' });
    }
  });

  it('has a new token after regeneration', async () => {
    const ada = visitor(await open());
    const old = await tokenOf(ada);
    const fresh = await ada.text('/renew');
    expect((await ada.post('/guarded', { csrf_token: old })).statusCode).toBe(403);
    expect((await ada.post('/guarded', { csrf_token: fresh })).statusCode).toBe(200);
  });

  it.each(['PUT /early', 'POST /late'])('reads a multipart form at %s', async (target) => {
    const [method, url] = target.split(' ');
    const ada = visitor(await open());
    const send = (token: string) => {
      const form = new FormData();
      form.append('file', new Blob(['text']), 'a.txt');
      form.append('csrf_token', token);
      return ada.send(method as 'POST', url, form);
    };
    expect((await send(await tokenOf(ada))).body).toBe('saved');
    expect((await send('wrong')).statusCode).toBe(403);
  });
});

describe('security headers', () => {
  it('are on answers, errors and files', async () => {
    const app = await open();
    for (const url of ['/save', '/missing', '/site.css']) {
      const { headers } = await app.inject({ url, headers: { 'x-forwarded-proto': 'https' } });
      expect(headers).toMatchObject({
        'content-security-policy': "base-uri 'self'; frame-ancestors 'self'; object-src 'none'",
        'referrer-policy': 'strict-origin-when-cross-origin',
        'x-content-type-options': 'nosniff',
        'x-frame-options': 'SAMEORIGIN',
      });
      expect(headers['strict-transport-security']).toBeUndefined();
    }
  });

  it.each([
    [{ system: { url: 'https://example.com' } }, 'http', 'max-age=15552000'],
    [{ server: { trust_proxy: true } }, 'https', 'max-age=15552000'],
    [{ server: { trust_proxy: true } }, 'http', undefined],
  ])('with %j over %s have the HSTS %s', async (settings, scheme, expected) => {
    const { headers } = await visitor(await open(settings)).get('/save', {
      'x-forwarded-proto': scheme,
    });
    expect(headers['strict-transport-security']).toBe(expected);
  });

  it('can be changed, dropped, added, and replaced by one response', async () => {
    const yaml = `security:
      frame_options: false
      content_security_policy: |
        default-src 'self';
        img-src *
      headers: { Permissions-Policy: camera=() }`;
    const own = () => new HttpResponse(200).header('Referrer-Policy', 'same-origin');
    const setup = (app) => app.route({ route: '/' }, own);
    const { headers } = await (await bootApp({ 'config/neuron.yaml': yaml }, { setup })).inject(
      '/',
    );
    expect(headers['x-frame-options']).toBeUndefined();
    expect(headers).toMatchObject({
      'content-security-policy': "default-src 'self'; img-src *",
      'permissions-policy': 'camera=()',
      'referrer-policy': 'same-origin',
    });
  });

  it.each([
    ['security: { headers: { "A B": c } }', 'header names'],
    ['security: { frame_options: “DENY” }', 'ASCII'],
    ['security: { trusted_origins: [example.com] }', 'such as https://example.com'],
    ['security: { trusted_origins: ["https://*.example.com"] }', 'such as https://example.com'],
    ['session: { cookie_name: "a b" }', 'only letters'],
    ['session: { cookie_domain: "https://example.com" }', 'must be a domain'],
    ['session: { except: [api] }', 'begin with /'],
  ])('and their neighbours are checked at boot: %s', async (yaml, expected) => {
    expect(await bootError({ 'config/neuron.yaml': yaml })).toContain(expected);
  });
});

it('keeps "back" and "return to" on the site', async () => {
  const client = visitor(await open());
  const host = 'app.example';
  const onward = async (to: string) =>
    (await client.get(`/onward?to=${encodeURIComponent(to)}`, { host })).headers.location;
  expect(await onward('/posts?page=2#top')).toBe('/posts?page=2#top');
  expect(await onward('http://app.example/café')).toBe('/caf%C3%A9');
  for (const to of [
    '',
    'other.example',
    '//other.example',
    '/\\other.example',
    '/\t/other.example',
    '/.//other.example',
    'http://app.example//other.example',
    'http://app.example@other.example/',
    'https://other.example/',
    'javascript:alert(1)',
    'http://[',
  ]) {
    expect(await onward(to), to).toBe('/home');
  }
  const back = async (headers) =>
    (await client.get('/back', { host, ...headers })).headers.location;
  expect(await back({ referer: 'http://app.example/posts?q=a' })).toBe('/posts?q=a');
  expect(await back({ referer: 'http://other.example/posts' })).toBe('/home');
  expect(await back({})).toBe('/home');
  expect((await client.get('/onward?to[]=/a')).headers.location).toBe('/home');
});
