import { gunzipSync, gzipSync } from 'node:zlib';
import auth from '@fastify/auth';
import compress from '@fastify/compress';
import helmet from '@fastify/helmet';
import rawBody from 'fastify-raw-body';
import { HttpResponse, NotFound } from 'neuron-mvc';
import { expect, it, onTestFinished, vi } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';
import { listen } from '../../helpers/raw-http.ts';

const withPlugin = (register: (fastify: any) => unknown, files = {}, settings = {}) =>
  bootApp(files, {
    settings,
    async setup(app) {
      await register(app.fastify);
      app.route({ route: '/page' }, () => 'page');
      app.route({ route: '/framed' }, () =>
        new HttpResponse(200, '').header('X-Frame-Options', 'ALLOWALL'),
      );
      app.route({ route: '/echo', method: 'POST' }, (request: any) => ({
        body: request.body,
        raw: request.raw.rawBody,
      }));
      app.route({ route: '/missing' }, () => new NotFound());
      app.route({ route: '/foreign' }, () => {
        throw Object.assign(new Error('Key sk_1 is wrong'), {
          statusCode: 401,
          headers: { 'x-upstream': '1' },
        });
      });
    },
  });

it("lets @fastify/helmet's headers replace the defaults, and a response's replace both", async () => {
  const app = await withPlugin((fastify) =>
    fastify.register(helmet, { frameguard: { action: 'deny' } }),
  );
  for (const path of ['/page', '/missing', '/up']) {
    const { headers } = await app.inject(path);
    expect([headers['x-frame-options'], headers['referrer-policy']]).toEqual([
      'DENY',
      'no-referrer',
    ]);
    expect(headers['content-security-policy']).toContain("default-src 'self'");
  }
  expect((await app.inject('/framed')).headers['x-frame-options']).toBe('ALLOWALL');
});

it("lets a hook's header on Node's response replace a default, in a scope of its own too", async () => {
  const app = await withPlugin((fastify) =>
    fastify.register(async (scope) => {
      scope.addHook(
        'onRequest',
        async (_, { raw }) => void raw.setHeader('X-Frame-Options', 'DENY'),
      );
      scope.get('/scoped', () => 'text');
    }),
  );
  expect((await app.inject('/scoped')).headers['x-frame-options']).toBe('DENY');
  expect((await app.inject('/page')).headers['x-frame-options']).toBe('SAMEORIGIN');
});

it("answers @fastify/auth's refusal, and a hook's error, with their status and headers", async () => {
  const app = await withPlugin(async (fastify) => {
    await fastify.register(auth);
    const verify = async ({ headers }: any) => {
      if (headers['x-error']) throw Object.assign(new Error('Why'), JSON.parse(headers['x-error']));
    };
    fastify.addHook('preHandler', fastify.auth([verify]));
  });
  const refused = (error: object) =>
    app.inject({ url: '/page', headers: { 'x-error': JSON.stringify(error) } });
  expect((await refused({})).json()).toMatchObject({ status: 401, detail: 'Why' });
  const forbidden = await refused({ status: 403, headers: { 'WWW-Authenticate': 'Basic' } });
  expect([forbidden.statusCode, forbidden.headers['www-authenticate']]).toEqual([403, 'Basic']);
  const busy = await refused({ statusCode: 503, headers: { 'retry-after': 5 } });
  expect([busy.statusCode, busy.headers['retry-after'], busy.json().detail]).toEqual([
    503,
    '5',
    undefined,
  ]);

  const foreign = await app.inject('/foreign');
  expect([foreign.statusCode, foreign.headers['x-upstream']]).toEqual([500, undefined]);
  expect(foreign.body).not.toContain('sk_1');
});

it("shows an action's error to onError hooks, and answers it beside an application's own handler", async () => {
  const seen: unknown[] = [];
  const app = await withPlugin((fastify) => {
    fastify.addHook(
      'onError',
      async (_: any, reply: any, error: Error) => void seen.push([reply.statusCode, error.message]),
    );
    // Fastify warns of a second handler in one scope.
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    fastify.setErrorHandler((_error: any, _request: any, reply: any) =>
      reply.code(418).send('Own'),
    );
  });
  const statuses = [];
  for (const path of ['/foreign', '/missing', '/no-route'])
    statuses.push((await app.inject(path)).statusCode);
  expect(statuses).toEqual([500, 404, 404]);
  expect(seen).toEqual([
    [500, 'Key sk_1 is wrong'],
    [404, 'Not Found'],
  ]);
});

it('lets @fastify/compress pack static files and unpack bodies, within the limit', async () => {
  const css = 'a { color: red }\n'.repeat(200);
  const files = { 'public/app.css': css, 'public/css/deep/b.css': css, 'public/index.html': css };
  const app = await withPlugin((fastify) => fastify.register(compress), files, {
    requests: { max_body_size: 1000 },
  });
  for (const url of ['/app.css', '/css/deep/b.css', '/']) {
    const { rawPayload } = await app.inject({ url, headers: { 'accept-encoding': 'gzip' } });
    expect(gunzipSync(rawPayload).toString()).toBe(css);
    expect((await app.inject({ url, method: 'POST' })).statusCode).toBe(404);
  }
  expect((await app.inject({ url: '/css/none.css', method: 'DELETE' })).statusCode).toBe(404);

  const url = await listen(app);
  const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
  const post = (body: any) => fetch(`${url}/echo`, { method: 'POST', headers, body });
  expect(await (await post(gzipSync('{"a":1}'))).json()).toEqual({ body: { a: 1 } });
  expect((await post(gzipSync(`"${'a'.repeat(100_000)}"`))).status).toBe(413);
  expect((await post('not gzip')).status).toBe(400);
});

it.each([true, false])(
  'shares a body with fastify-raw-body, with runFirst: %s',
  async (runFirst) => {
    const url = await listen(
      await withPlugin((fastify) => fastify.register(rawBody, { runFirst })),
    );
    const post = async (body: any, headers = {}) =>
      (await fetch(`${url}/echo`, { method: 'POST', headers, body })).json();
    for (const a of ['small', 'large'.repeat(100_000)]) {
      const raw = `{ "a": "${a}" }`;
      expect(await post(raw, { 'content-type': 'application/json' })).toEqual({ body: { a }, raw });
    }
    const form = new FormData();
    form.set('a', '1');
    expect(await post(form)).toEqual({
      body: { a: '1' },
      raw: expect.stringContaining('name="a"'),
    });
  },
);
