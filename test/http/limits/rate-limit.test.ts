import { once } from 'node:events';
import { connect } from 'node:net';
import { RateLimitExceeded } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, bootError, closeAndReadLog, withController } from '../../helpers/boot-app.ts';
import { freePort } from '../../helpers/machine.ts';
import type { Files } from '../../helpers/temp-folder.ts';

const ROUTES = `
limited: { route: '/limited/{id}', method: [GET, POST], controller: TestController@ok, filters: [rate_limit] }
twice:   { route: /twice, controller: TestController@ok, filters: [rate_limit, rate_limit] }
open:    { route: /open, controller: TestController@ok }
cached:  { route: /cached, controller: TestController@ok, cache: 60, filters: [rate_limit] }
failing: { route: /failing, controller: TestController@fail, filters: [rate_limit] }
named:   { route: /named, controller: TestController@ok, filters: [who, rate_limit] }
unnamed: { route: /unnamed, controller: TestController@ok, filters: [who] }`;

function files(settings: string, more: Files = {}, routes = ROUTES): Files {
  return withController(routes, "ok() { return 'ok'; } fail() { throw new neuron.NotFound(); }", {
    'config/neuron.yaml': settings,
    'app/filters/who.js':
      'export default ({ query }) => (query.user ? { user: { id: query.user } } : {});',
    ...more,
  });
}

async function site(limit: string, more?: Files, otherSettings = '', routes?: string) {
  const app = await bootApp(
    files(`rate_limit: { enabled: true, ${limit} }\n${otherSettings}`, more, routes),
  );
  /** The status of each request in turn: a URL, or the options of one to `/limited/1`. */
  async function statuses(...requests: (string | object)[]) {
    const all = [];
    for (const request of requests) {
      const options =
        typeof request === 'string' ? { url: request } : { url: '/limited/1', ...request };
      all.push((await app.inject(options)).statusCode);
    }
    return all;
  }
  return { app, statuses };
}

const from = (remoteAddress: string) => ({ remoteAddress });
const forwarded = (address: string) => ({ headers: { 'x-forwarded-for': address } });

describe('a rate limit', () => {
  it('tells the client where it stands, and refuses with 429', async () => {
    const { app } = await site('requests: 2, window: 60');
    const refused: string[] = [];
    app.events.addListener(
      RateLimitExceeded,
      ({ limit, key }) => void refused.push(`${limit} ${key}`),
    );
    const before = Date.now() / 1000;
    const [first, second, third] = [
      await app.inject('/limited/1'),
      await app.inject('/failing'),
      await app.inject('/limited/1'),
    ];
    const reset = first.headers['x-ratelimit-reset'];

    expect(first.headers).toMatchObject({ 'x-ratelimit-limit': '2', 'x-ratelimit-remaining': '1' });
    expect(Number(reset)).toBeGreaterThanOrEqual(before + 60);
    expect(Number(reset)).toBeLessThanOrEqual(Date.now() / 1000 + 61);
    expect([second.statusCode, second.headers['x-ratelimit-remaining']]).toEqual([404, '0']);
    expect(third.statusCode).toBe(429);
    expect(third.headers).toMatchObject({
      'x-ratelimit-remaining': '0',
      'x-ratelimit-reset': reset,
      'retry-after': expect.stringMatching(/^(60|5\d)$/),
    });
    expect(refused).toEqual(['rate_limit 127.0.0.1']);
    expect((await app.inject('/open')).headers).not.toHaveProperty('x-ratelimit-limit');
  });

  it('refuses before the body has arrived', async () => {
    const { app } = await site('requests: 0');
    const { port } = new URL(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
    const socket = connect(Number(port), '127.0.0.1');
    socket.write(
      'POST /limited/1 HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9000\r\n\r\n{',
    );
    const [answer] = await once(socket, 'data');
    socket.destroy();

    expect(String(answer)).toMatch(/^HTTP\/1.1 429/);
  });

  it('counts a page-cache hit, whose headers are its own', async () => {
    const { app, statuses } = await site('requests: 2');
    await app.inject('/cached');

    expect((await app.inject('/cached')).headers).toMatchObject({
      'x-cache': 'HIT',
      'x-ratelimit-remaining': '0',
    });
    expect(await statuses('/cached')).toEqual([429]);
  });

  it.each([true, false])('counts a request once, with global: %s', async (global) => {
    const { statuses } = await site(`requests: 2, global: ${global}`);

    expect(await statuses('/twice', '/twice', '/twice', '/open')).toEqual([
      200,
      200,
      429,
      global ? 429 : 200,
    ]);
  });

  it('keeps sections apart in one folder, and shows the tightest', async () => {
    const routes = `${ROUTES}\nlogin: { route: /login, controller: TestController@ok, filters: [login_limit, rate_limit] }`;
    const { app, statuses } = await site(
      'requests: 3',
      {},
      'login_limit: { enabled: true, requests: 1 }',
      routes,
    );

    expect((await app.inject('/login')).headers['x-ratelimit-limit']).toBe('1');
    expect(await statuses('/login', '/twice', '/twice', '/twice')).toEqual([429, 200, 200, 429]);
  });

  it('passes everything when disabled, and boot says so once', async () => {
    const app = await bootApp(files('rate_limit: { requests: 0 }'));

    expect((await app.inject('/limited/1')).statusCode).toBe(200);
    const warnings = (await closeAndReadLog(app)).filter(({ msg }) =>
      msg.includes('rate_limit.enabled'),
    );
    expect(warnings.map(({ msg }) => msg)).toEqual([
      expect.stringMatching(/routes\.yaml:3:\d+ .*"limited"/),
    ]);
  });

  it('warns of memory storage under several workers', async () => {
    const { app } = await site(
      'storage: memory',
      {},
      'server: { workers: 2 }\ncache: { storage: memory }',
    );
    const log = JSON.stringify(await closeAndReadLog(app));

    expect(log).toMatch(/neuron\.yaml:1:\d+ +rate_limit\.storage is memory/);
    expect(log).toMatch(/neuron\.yaml:3:\d+ +cache\.storage is memory/);
  });

  it.each([
    ['count', [200, 429]],
    ['refuse', [503, 503]],
  ])('with Redis refused and on_failure: %s answers %j', async (choice, expected) => {
    const { statuses } = await site(
      `requests: 1, storage: redis, redis_port: ${await freePort()}, on_failure: ${choice}`,
    );

    expect(await statuses('/twice', '/twice')).toEqual(expected);
  });
});

describe('who is one client', () => {
  it('is an address, or an IPv6 /64', async () => {
    const { statuses } = await site('requests: 1');
    const addresses = [
      '10.0.0.1',
      '10.0.0.2',
      '::ffff:10.0.0.1',
      '2001:db8::1',
      '2001:db8::2',
      '2001:db8:0:1::1',
    ];

    expect(await statuses(...addresses.map(from))).toEqual([200, 200, 429, 200, 429, 200]);
  });

  it.each([
    [false, 429],
    [true, 200],
  ])('with trust_proxy: %s, a new X-Forwarded-For gets %d', async (trust, status) => {
    const { statuses } = await site('requests: 1', {}, `server: { trust_proxy: ${trust} }`);

    expect(await statuses(forwarded('10.0.0.1'), forwarded('10.0.0.2'))).toEqual([200, status]);
  });

  it('is nobody on the allow list', async () => {
    const { statuses } = await site('requests: 0, allow: [10.0.0.0/8]');

    expect(await statuses(from('10.1.2.3'), from('11.1.2.3'), forwarded('10.1.2.3'))).toEqual([
      200, 429, 429,
    ]);
  });

  it('is an address on a route', async () => {
    const { statuses } = await site('requests: 1, key: address_and_route');

    expect(await statuses('/limited/1', '/twice', '/limited/2', from('10.0.0.1'))).toEqual([
      200, 200, 429, 200,
    ]);
  });

  it.each([
    ['/named', false],
    ['/named', true],
    ['/unnamed', true],
  ])('is a user, or else an address, on %s with global: %s', async (path, global) => {
    const { statuses } = await site(`requests: 1, key: user, global: ${global}`);
    const users = ['ann', 'bob', 'ann', '127.0.0.1', '', ''];

    expect(await statuses(...users.map((user) => `${path}?user=${user}`))).toEqual([
      200, 200, 429, 200, 200, 429,
    ]);
  });

  it.each([
    ['throws', 'throw new Unauthorized()'],
    ['answers', 'return new HttpResponse(401)'],
  ])(
    'is an address, for a request that a filter %s before a global limit by user',
    async (_, refuse) => {
      const who = `import { HttpResponse, Unauthorized } from 'neuron-mvc';
      export default async ({ query }) => { if (query.user) return { user: query.user }; ${refuse}; };`;
      const { statuses } = await site('requests: 2, key: user, global: true', {
        'app/filters/who.js': who,
      });

      expect(await statuses('/unnamed?user=ann', '/unnamed', '/named', '/unnamed')).toEqual([
        200, 401, 401, 429,
      ]);
      expect(await statuses('/named?user=ann', '/unnamed?user=ann')).toEqual([200, 429]);
    },
  );

  it('is what a function says', async () => {
    const key = 'export default async ({ params }) => (params.id === "odd" ? {} : params.id);';
    const { statuses } = await site('requests: 1, key: tenant', {
      'app/limit-keys/tenant.js': key,
    });

    expect(
      await statuses('/limited/a', '/limited/b', '/limited/a', '/twice', '/twice', '/limited/odd'),
    ).toEqual([200, 200, 429, 200, 429, 500]);
  });

  it('stops boot when there is no such key', async () => {
    const message = await bootError(files('rate_limit:\n  enabled: true\n  key: adress'));

    expect(message).toMatch(
      /neuron\.yaml:3:8 +rate_limit\.key.*"adress".*Did you mean "address"\?/,
    );
  });
});
