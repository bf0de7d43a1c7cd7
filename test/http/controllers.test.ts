import { describe, expect, it } from 'vitest';
import { bootApp, closeAndReadLog, controller, withController } from '../helpers/boot-app.ts';

/** An application with one action, at `/` for every method. */
const appWith = (body: string, files = {}) =>
  bootApp(
    withController(
      'it: { route: /, method: [GET, POST], controller: TestController@run }',
      `async run(request) { ${body} }`,
      files,
    ),
  );

describe('what an action returns', () => {
  it.each([
    ['return { a: 1 };', 200, 'application/json', '{"a":1}'],
    ['return [];', 200, 'application/json', '[]'],
    ['return null;', 200, 'application/json', 'null'],
    ['return "<b>";', 200, 'text/plain', '<b>'],
    ['return Buffer.from("ab");', 200, 'application/octet-stream', 'ab'],
    [
      'return (await import("node:stream")).Readable.from(["a", "b"]);',
      200,
      'application/octet-stream',
      'ab',
    ],
    ['return new Blob(["web"]).stream();', 200, 'application/octet-stream', 'web'],
    [
      'return this.renderJson(neuron.HttpResponseStatus.CREATED, "text");',
      201,
      'application/json',
      '"text"',
    ],
    [
      'return new neuron.HttpResponse(202, "<p>").header("Content-Type", "text/html");',
      202,
      'text/html',
      '<p>',
    ],
    ['', 204, undefined, ''],
  ])('%s', async (body, status, type, text) => {
    const response = await (await appWith(body)).inject('/');
    expect([
      response.statusCode,
      response.headers['content-type']?.toString().split(';')[0],
      response.body,
    ]).toEqual([status, type, text]);
  });

  it("renders the controller's folder in the default layout", async () => {
    const app = await bootApp({
      'config/routes.yaml':
        'routes:\n  a: { route: /, controller: Admin/UserProfileController@show }',
      'app/controllers/admin/x.js': controller(
        'UserProfileController',
        'show() { return this.renderHtml(200, { name: "<Al>" }); }',
      ),
      'views/admin/user_profile/index.eta': '<%= it.name %>',
      'views/layouts/default.eta': '<main><%~ it.content %></main>',
    });
    expect(await app.inject('/')).toMatchObject({
      body: '<main>&lt;Al&gt;</main>',
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  });

  it("goes through the route's view or view type, unless it is a response", async () => {
    const app = await bootApp(
      withController(
        `
page: { route: /page, controller: TestController@data, view: card }
bare: { route: /bare, controller: TestController@data, view: card, layout: null }
xml: { route: /xml, controller: TestController@data, response: xml }
away: { route: /away, controller: TestController@away, view: card }
about: { route: /about, view: pages/about }
hello: { route: /hello, view: test/card, inject: { name: constant } }`,
        'data() { return { name: "Al" }; } away() { return this.redirect("/page"); }',
        {
          'views/test/card.eta': '<%= it.name %>',
          'views/pages/about.md': '*About*',
          'views/layouts/default.eta': '[<%~ it.content %>]',
        },
      ),
    );
    expect((await app.inject('/page')).body).toBe('[Al]');
    expect((await app.inject('/bare')).body).toBe('Al');
    expect((await app.inject('/xml')).body).toContain('<name>Al</name>');
    expect((await app.inject('/away')).statusCode).toBe(302);
    expect((await app.inject('/about')).body).toMatch(/^\[<p><em>About<\/em><\/p>\s*\]$/);
    expect((await app.inject('/hello')).body).toBe('[constant]');
  });
});

describe('controllers', () => {
  it('are new for each request, and have the application from their first field on', async () => {
    const app = await bootApp(
      withController(
        'a: { route: /, controller: TestController@count }',
        `environment = this.app.environment;
        constructor() { super(); this.calls = 0; }
        count() { return [++this.calls, this.environment]; }`,
      ),
    );
    await app.inject('/');
    expect((await app.inject('/')).json()).toEqual([1, 'production']);
  });

  it('see the parts of the request', async () => {
    const app = await appWith(`const { query, body, ip, cookies, path } = request;
      return { query, body, ip, cookies, path, agent: request.headers['user-agent'], raw: request.raw.routeOptions.url };`);
    const headers = { 'user-agent': 'test', cookie: 'a=b%20c', 'x-forwarded-for': '203.0.113.9' };
    const response = await app.inject({ method: 'POST', url: '/?q=1', payload: { a: 1 }, headers });
    expect(response.json()).toEqual({
      query: { q: '1' },
      body: { a: 1 },
      ip: '127.0.0.1',
      cookies: { a: 'b c' },
      path: '/',
      agent: 'test',
      raw: '/',
    });
  });

  it("keep request.store, and the log's request id, apart across awaits", async () => {
    const app = await appWith(`request.store.set('n', request.query.n);
      await new Promise((resolve) => setTimeout(resolve, 20 - request.query.n));
      this.app.log.info('app ' + request.query.n);
      request.log.info('request ' + request.query.n);
      return [request.store.get('n'), request.id];`);
    const answers = await Promise.all(
      [...Array(10).keys()].map(async (n) => (await app.inject(`/?n=${n}`)).json()),
    );
    const log = await closeAndReadLog(app);
    for (const [n, [stored, id]] of answers.entries()) {
      expect(stored).toBe(String(n));
      expect(log.filter(({ reqId }) => reqId === id).map(({ msg }) => msg)).toEqual([
        `app ${n}`,
        `request ${n}`,
      ]);
    }
  });

  it('log a DTO without its sensitive values', async () => {
    const app = await appWith(`const Login = neuron.dto({ pin: neuron.field.string().sensitive() });
      this.app.log.info(Login.from({ pin: '1234' }), 'first');
      request.log.info({ login: Login.from({ pin: '1234' }) }, 'second');`);
    await app.inject('/');
    expect(await closeAndReadLog(app)).toMatchObject([{ pin: '***' }, { login: { pin: '***' } }]);
  });

  it('log one line for each request when asked, without its query', async () => {
    const app = await bootApp({}, { settings: { logging: { requests: true } } });
    await app.inject('/up?token=secret');
    expect(await closeAndReadLog(app)).toMatchObject([{ msg: 'GET /up', status: 200 }]);
  });
});

describe('responses', () => {
  it('redirect with 302 after a read and 303 after a write, to an encoded location', async () => {
    const app = await appWith(
      'return this.redirect(request.query.to, request.query.status && +request.query.status);',
    );
    const to = encodeURIComponent('/café/a%20b?q=100%\r\nX: y');
    expect(await app.inject(`/?to=${to}`)).toMatchObject({
      statusCode: 302,
      headers: { location: '/caf%C3%A9/a%20b?q=100%25%0D%0AX:%20y' },
    });
    expect((await app.inject({ method: 'POST', url: '/?to=/' })).statusCode).toBe(303);
    expect((await app.inject({ method: 'POST', url: '/?to=/&status=308' })).statusCode).toBe(308);
  });

  it('keep text in headers, cookies and download names as text', async () => {
    const app = await appWith(`const { text } = request.query;
      return this.renderJson(200, {}).header('X-Name', text).cookie('a', text).cookie('b', '2', { httpOnly: false }).clearCookie('c').download(text + '.csv');`);
    const { headers, cookies } = await app.inject({
      url: '/',
      query: { text: '../李"\r\nSet-Cookie: x=1' },
    });
    expect(headers['x-name']).toBe('../%E6%9D%8E"%0D%0ASet-Cookie: x=1');
    expect(cookies).toMatchObject([
      { name: 'a', value: '../李"\r\nSet-Cookie: x=1', httpOnly: true, sameSite: 'Lax', path: '/' },
      { name: 'b', value: '2' },
      { name: 'c', maxAge: 0 },
    ]);
    expect(headers['content-disposition']).toBe(
      `attachment; filename="..__\\"__Set-Cookie: x=1.csv"; filename*=UTF-8''.._%E6%9D%8E%22__Set-Cookie%3A%20x%3D1.csv`,
    );
  });

  it('send files, with ranges, and never from outside their folder', async () => {
    const app = await appWith('return this.sendFile("files", request.query.name);', {
      'files/a 100%.txt': 'abcdef',
      'files/.env': 'secret',
      'secret.txt': 'secret',
    });
    const get = (name: string, headers = {}) => app.inject({ url: '/', query: { name }, headers });
    expect(await get('a 100%.txt')).toMatchObject({
      body: 'abcdef',
      headers: { 'content-type': 'text/plain; charset=utf-8' },
    });
    expect(await get('a 100%.txt', { range: 'bytes=1-2' })).toMatchObject({
      statusCode: 206,
      body: 'bc',
    });
    for (const name of [
      '../secret.txt',
      '%2e%2e/secret.txt',
      '.env',
      'none',
      '',
      'a\0b',
      'x'.repeat(5000),
    ]) {
      expect((await get(name)).statusCode).toBe(404);
    }
  });

  it('answer several formats by Accept', async () => {
    const app = await appWith(
      `return this.respondTo({ json: () => ({ a: 1 }), xml: () => this.renderXml(200, { a: 1 }), 'text/calendar': () => 'BEGIN' });`,
    );
    const get = (accept: string) => app.inject({ url: '/', headers: { accept } });
    expect(await get('*/*')).toMatchObject({ body: '{"a":1}', headers: { vary: 'Accept' } });
    expect((await get('application/json;q=0.5, text/xml')).body).toContain('<a>1</a>');
    expect((await get('text/calendar')).body).toBe('BEGIN');
    expect(await get('image/png')).toMatchObject({ statusCode: 406, headers: { vary: 'Accept' } });
  });
});
