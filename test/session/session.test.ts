import { join } from 'node:path';
import { Forbidden } from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { appFolder, closeAndReadLog } from '../helpers/boot-app.ts';
import { hasRedis, RedisServer } from '../helpers/redis-server.ts';
import { typeCheck } from '../helpers/type-check.ts';
import { visitor } from '../helpers/visitor.ts';
import { SECRET, sessionApp } from './session-app.ts';

function clock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
}

describe.each(hasRedis ? ['cookie', 'redis'] : ['cookie'])('a session in %s storage', (storage) => {
  let redis: RedisServer | undefined;
  beforeAll(async () => {
    if (storage === 'redis') redis = await RedisServer.start();
  });
  afterAll(() => redis?.stop());

  const open: typeof sessionApp = (settings = {}, more = {}) => {
    const session = { storage, secret: SECRET, redis_port: redis?.port ?? 1, ...settings.session };
    return sessionApp({ ...settings, session }, more);
  };

  it('belongs to one visitor, behind a cookie that scripts cannot read', async () => {
    const app = await open();
    const ada = visitor(app);
    const { headers } = await ada.get('/set/Ada');
    expect(String(headers['set-cookie'])).toMatch(
      /^neuron_session=[\w.-]+; Max-Age=1209600; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    expect(headers).toMatchObject({ 'cache-control': 'private, no-cache', vary: 'Cookie' });
    expect(await ada.text('/get')).toBe('Ada');
    expect(await visitor(app).text('/get')).toBe('undefined');
    expect(await ada.text('/missing')).toBe('Ada|');
  });

  it('sets no cookie when it is untouched, empty or unchanged', async () => {
    const ada = visitor(await open());
    for (const path of ['/plain', '/get', '/page', '/destroy', '/forget']) await ada.get(path);
    expect(ada.cookie).toBeUndefined();
    await ada.get('/set/Ada');
    for (const path of ['/plain', '/get', '/page', '/set/Ada']) {
      expect((await ada.get(path)).headers['set-cookie']).toBeUndefined();
    }
  });

  it('keeps types, and saves a change inside a value', async () => {
    let cart: { at: Date; items: Set<number> } | undefined;
    const ada = visitor(
      await open(
        {},
        {
          start: ({ session }) => session.set('cart', { at: new Date(5), items: new Set([1]) }),
          add: ({ session }) => void (session.get('cart') as typeof cart)?.items.add(2),
          read: ({ session }) => {
            cart = session.get('cart') as typeof cart;
            return [session.has('cart'), session.has('constructor')];
          },
        },
      ),
    );
    await ada.get('/start');
    await ada.get('/add');
    expect(await ada.text('/read')).toBe('[true,false]');
    expect(cart).toEqual({ at: new Date(5), items: new Set([1, 2]) });
  });

  it('refuses a value that cannot be stored, where it is set', async () => {
    const app = await open({}, { bad: ({ session }) => session.set('link', new WeakMap()) });
    expect((await app.inject('/bad')).statusCode).toBe(500);
    const [{ err }] = (await closeAndReadLog(app)).filter((line) => line.err);
    expect(err.message).toContain('The value at link has the type WeakMap');
    expect(err.stack).toContain('session.test.ts');
  });

  it('refuses a flash with no message, and keeps the one that waits', async () => {
    const app = await open({}, { read: ({ session }) => (session as any).flash('notice') });
    const ada = visitor(app);
    await ada.get('/flash');
    expect((await ada.get('/read', { accept: 'application/json' })).statusCode).toBe(500);
    expect(await ada.text('/page')).toBe('nobody|&lt;Saved&gt;');
    const [{ err }] = (await closeAndReadLog(app)).filter((line) => line.err);
    expect(err.message).toContain('To read one, use flash().notice.');
  });

  it('shows a flash message once, and then drops the empty session', async () => {
    const ada = visitor(await open());
    await ada.get('/flash');
    await ada.get('/get');
    expect(await ada.text('/page')).toBe('nobody|&lt;Saved&gt;');
    expect(ada.cookie).toBeUndefined();
  });

  it('is saved with an error response', async () => {
    const fail = ({ session }: { session: { set(name: string, value: string): void } }) => {
      session.set('name', 'Ada');
      throw new Forbidden();
    };
    const ada = visitor(await open({}, { fail }));
    expect((await ada.get('/fail')).statusCode).toBe(403);
    expect(await ada.text('/get')).toBe('Ada');
  });

  it('gets a new cookie at regeneration, and loses it at destruction', async () => {
    const app = await open();
    const ada = visitor(app);
    await ada.get('/set/Ada');
    const first = ada.cookie;
    await ada.get('/regenerate');
    const second = ada.cookie;
    expect(second).not.toBe(first);
    expect(await ada.text('/get')).toBe('Ada');
    await ada.get('/destroy');
    expect(ada.cookie).toBeUndefined();
    for (const copy of [first, second]) {
      expect(await visitor(app, copy).text('/get')).toBe(redis ? 'undefined' : 'Ada');
    }
  });

  it('ends when unused, is renewed by use, and ends at its greatest age', async () => {
    const wait = clock();
    const app = await open({ session: { ttl: 100, max_lifetime: 200 } });
    const [busy, idle] = [visitor(app), visitor(app)];
    await busy.get('/set/Ada');
    await idle.get('/set/Bob');
    wait(70);
    expect(await busy.text('/get')).toBe('Ada');
    wait(70);
    expect(await idle.text('/get')).toBe('undefined');
    expect(String((await busy.get('/get')).headers['set-cookie'])).toContain('Max-Age=60;');
    wait(70);
    expect(await busy.text('/get')).toBe('undefined');
  });

  it.each(['x', 'v1.', 'v1.AAAA', `v1.${'A'.repeat(200)}`, 'A'.repeat(43), '%', ''])(
    'removes the unknown cookie %j, and never adopts it',
    async (value) => {
      const app = await open();
      const cookie = `neuron_session=${value}`;
      const [reader, writer] = [visitor(app, cookie), visitor(app, cookie)];
      expect(await reader.text('/get')).toBe('undefined');
      expect(reader.cookie).toBeUndefined();
      await writer.get('/set/Ada');
      expect(writer.cookie).not.toBe(cookie);
    },
  );

  it('is absent under session.except', async () => {
    const app = await open({ session: { except: ['/api', '/forget/', '/flash', '/ge'] } });
    const ada = visitor(app);
    await ada.get('/set/Ada');
    expect(await ada.text('/api/get')).toBe('undefined');
    expect((await ada.get('/flash')).statusCode).toBe(500);
    expect(await ada.text('/get')).toBe('Ada');
    expect(JSON.stringify(await closeAndReadLog(app))).toContain('under session.except');
  });

  it('can be minted for a test', async () => {
    const session = { storage, redis_port: redis?.port ?? 1 };
    const { client } = await bootForTest({
      config: join(appFolder(), 'config'),
      settings: { session },
      setup: (app) => app.route({ route: '/get' }, (request) => request.session.get('name')),
    });
    await client.startSession({ name: 'Ada' });
    expect((await client.get('/get')).text).toBe('Ada');
  });

  it('never reaches another visitor through a cache', async () => {
    const cache = { enabled: true, storage: 'memory', html: true };
    const app = await open(
      { cache, session: { cookie_name: 'sid' } },
      { 'kept-token': ({ session }) => session.csrfToken() },
    );
    const [ada, bob, guest] = [visitor(app), visitor(app), visitor(app)];
    await ada.get('/set/Ada');
    for (const path of ['/cached', '/page', '/cached', '/page', '/cached', '/page']) {
      await bob.get('/flash');
      expect(await guest.text(path)).toBe('nobody|');
      expect(await ada.text(path)).toBe('Ada|');
      expect(await bob.text(path)).toBe('nobody|&lt;Saved&gt;');
    }
    for (const each of [guest, bob])
      expect((await each.get('/cached')).headers['x-cache']).toBe('HIT');
    for (let round = 0; round < 3; round++) {
      const { headers } = await visitor(app).get('/kept-token');
      expect(headers).toMatchObject({ 'x-cache': 'MISS', 'set-cookie': expect.anything() });
    }
  });
});

describe('the session cookie', () => {
  const https = { 'x-forwarded-proto': 'https' };
  it.each([
    [{}, false],
    [{ server: { trust_proxy: true } }, true],
    [{ system: { url: 'https://example.com' } }, true],
    [{ system: { url: 'https://example.com' }, session: { secure: false } }, false],
    [{ session: { same_site: 'none' } }, true],
    [{ session: { cookie_name: '__Host-id' } }, true],
  ])('with %j is Secure: %s', async (settings, secure) => {
    const { cookies } = await visitor(await sessionApp(settings)).get('/set/Ada', https);
    expect(cookies[0].secure ?? false).toBe(secure);
  });

  it('is removed from the domain for which it was set', async () => {
    const ada = visitor(await sessionApp({ session: { cookie_domain: 'example.com' } }));
    for (const path of ['/set/Ada', '/destroy']) {
      expect((await ada.get(path)).cookies[0].domain).toBe('example.com');
    }
  });
});

it('has the types that an application merges in', { timeout: 60_000 }, async () => {
  expect(await typeCheck('test/session/session.types.ts')).toBe('');
});
