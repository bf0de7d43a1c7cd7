import { setTimeout as sleep } from 'node:timers/promises';
import { type BootOptions, CacheHit, CacheMiss } from 'neuron-mvc';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { clearExpiredCache } from '../../../src/cache/pages/page-cache.ts';
import { SOON } from '../../cache/support/caches.ts';
import { BROWSER, bootApp, closeAndReadLog, withController } from '../../helpers/boot-app.ts';
import type { Files } from '../../helpers/temp-folder.ts';

/** An application whose `/page/{id}` is `route`, and whose action counts its runs and calls `probe.answer`. */
async function site(route = 'cache: 60', files: Files = {}, options?: BootOptions) {
  const app = await bootApp(
    withController(
      `page: { route: '/page/{id}', controller: TestController@page, ${route} }`,
      `page(request) {
        const probe = this.app.registry.get('probe');
        return probe.answer(request, this, ++probe.runs);
      }`,
      files,
    ),
    options,
  );
  const probe = {
    runs: 0,
    answer: (_request: any, _controller: any, run: number): unknown => `run ${run}`,
  };
  app.registry.set('probe', probe);
  const get = (url = '/page/1', headers: Record<string, string> = {}) =>
    app.inject({ url, headers });
  const seen = async (url?: string, headers?: Record<string, string>) => {
    const response = await get(url, headers);
    return `${response.headers['x-cache']} ${response.body}`;
  };
  return { app, probe, get, seen };
}

function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

describe('a cached route', () => {
  it('skips the action on a hit, and gives the same headers', async () => {
    const { app, probe, get } = await site();
    probe.answer = (_, controller) => controller.renderJson(200, { é: 1 }).header('X-Own', 'kept');
    const events: string[] = [];
    for (const Event of [CacheHit, CacheMiss]) {
      app.events.addListener(Event, (event) => void events.push(`${Event.name} ${event.cache}`));
    }
    const [miss, hit] = [await get(), await get()];

    expect([miss.headers['x-cache'], hit.body, probe.runs]).toEqual(['MISS', '{"é":1}', 1]);
    const { date, age } = hit.headers;
    expect(hit.headers).toEqual({ ...miss.headers, date, age, 'x-cache': 'HIT' });
    expect(events).toEqual(['CacheMiss page', 'CacheHit page']);
  });

  it('is keyed by path, query and host, and a forged Host poses as no other page', async () => {
    const { seen } = await site();
    await seen('/page/1?next=/page/2', { host: 'a.test' });

    expect(await seen('/page/2', { host: 'a.test/page/1?next=' })).toBe('MISS run 2');
    expect(await seen('/page/1?next=/page/2', { host: 'b.test' })).toBe('MISS run 3');
    expect(await seen('/page/1', { host: 'a.test' })).toBe('MISS run 4');
    expect(
      await seen('/page/1?next=/page/2', { host: 'a.test', 'x-forwarded-host': 'b.test' }),
    ).toBe('HIT run 1');
  });

  it('keeps the absolute URLs of one scheme and host from another', async () => {
    const { probe, seen } = await site(
      'cache: 60',
      {},
      { settings: { server: { trust_proxy: true } } },
    );
    probe.answer = (_, controller) => controller.pageUrl({ id: 1 });
    await seen('/page/1', { host: 'a.test', 'x-forwarded-host': 'forged.test' });
    await seen('/page/1', { host: 'a.test', 'x-forwarded-proto': 'https' });

    expect(await seen('/page/1', { host: 'a.test' })).toBe('MISS http://a.test/page/1');
  });

  it('keeps one page for each negotiated format', async () => {
    const { probe, get, seen } = await site();
    probe.answer = (_, controller) =>
      controller.respondTo({ html: () => 'html', json: () => ['json'] });
    const json = { accept: 'application/json' };
    const burst = Array.from({ length: 20 }, (_, n) => get('/page/1', n % 2 ? json : BROWSER));

    expect((await Promise.all(burst)).map(({ body }) => body)).toEqual(
      Array(10).fill(['html', '["json"]']).flat(),
    );
    expect(await seen('/page/1', { accept: 'text/html' })).toBe('HIT html');
    expect(await seen('/page/1', { accept: 'application/*;q=0.1, application/json' })).toBe(
      'HIT ["json"]',
    );
    expect([probe.runs, (await get()).headers.vary]).toEqual([2, 'Accept']);
    expect((await get('/page/1', { accept: 'image/png' })).statusCode).toBe(406);
  });

  it('adds the headers of `vary` to the key', async () => {
    const { probe, get, seen } = await site('cache: 60, vary: [Accept-Language]');
    probe.answer = (request) => `in ${request.headers['accept-language']}`;
    const inLanguage = (language: string) => seen('/page/1', { 'accept-language': language });

    expect([await inLanguage('de'), await inLanguage('fr'), await inLanguage('de')]).toEqual([
      'MISS in de',
      'MISS in fr',
      'HIT in de',
    ]);
    expect((await get()).headers.vary).toBe('accept-language');
  });

  it('answers 304 to its ETag, and HEAD from the cache', async () => {
    const { app, get } = await site();
    const { etag } = (await get()).headers;
    const unchanged = await get('/page/1', { 'if-none-match': `"other", W/${etag}` });
    const head = await app.inject({ method: 'HEAD', url: '/page/1' });

    expect([unchanged.statusCode, unchanged.body, unchanged.headers.etag]).toEqual([304, '', etag]);
    expect((await get('/page/2', { 'if-none-match': String(etag) })).statusCode).toBe(200);
    expect(head.headers).toMatchObject({ 'x-cache': 'HIT', 'content-length': '5' });
  });

  it('runs filters on a hit, and does not store what they add', async () => {
    const filter = `let count = 0;
      export default {
        before(request) { if (request.headers['x-banned']) throw new Error('banned'); return { ip: request.ip }; },
        after(request, response) { response.cookie('visit', String(++count)); },
      };`;
    const { get } = await site('cache: 60, filters: [door]', { 'app/filters/door.js': filter });
    await get();
    const hit = await get();

    expect([hit.headers['x-cache'], hit.cookies.map(({ value }) => value)]).toEqual(['HIT', ['2']]);
    expect((await get('/page/1', { 'x-banned': 'yes' })).statusCode).toBe(500);
  });

  it('runs the action once for 200 simultaneous misses', async () => {
    const { probe, get } = await site();
    probe.answer = (_request, _controller, run) => sleep(50, `run ${run}`);
    const responses = await Promise.all(Array.from({ length: 200 }, () => get()));

    expect([probe.runs, new Set(responses.map(({ body }) => body))]).toEqual([
      1,
      new Set(['run 1']),
    ]);
  });

  it('takes a page at its second visit during a flood of distinct URLs', async () => {
    const { get, seen } = await site(
      'cache: 60',
      {},
      { settings: { cache: { storage: 'memory' } } },
    );
    vi.setSystemTime(Date.now());
    onTestFinished(() => void vi.useRealTimers());
    for (let n = 0; n < 1100; n++) await get(`/page/${n}`);

    expect([await seen('/page/new'), await seen('/page/new'), await seen('/page/new')]).toEqual([
      'MISS run 1101',
      'MISS run 1102',
      'HIT run 1102',
    ]);
    expect(await seen('/page/5')).toBe('HIT run 6');
  });

  it('expires', async () => {
    const { app, seen } = await site('cache: 1');
    await seen();
    await seen('/page/2');
    await sleep(1050);

    expect(await clearExpiredCache(app)).toBe(2);
    expect(await seen()).toBe('MISS run 3');
  });

  it.each([
    ['off in development', { system: { environment: 'development' } }, 'undefined run 2'],
    [
      'on there if enabled',
      { system: { environment: 'development' }, cache: { enabled: true } },
      'HIT run 1',
    ],
    ['off if disabled', { cache: { enabled: false } }, 'undefined run 2'],
    ['not governed by the view formats', { cache: { html: false, json: false } }, 'HIT run 1'],
  ])('is %s', async (_, settings, second) => {
    const { seen } = await site('cache: 60', {}, { settings });
    await seen();

    expect(await seen()).toBe(second);
  });
});

describe("one visitor's page", () => {
  it.each([[{ authorization: 'Bearer x' }], [{ cookie: 'a=1; neuron_session=x' }]])(
    'is neither served nor stored for %o',
    async (headers) => {
      const { seen } = await site();

      expect([
        await seen('/page/1', headers),
        await seen(),
        await seen('/page/1', headers),
      ]).toEqual(['MISS run 1', 'MISS run 2', 'MISS run 3']);
      expect(await seen('/page/1', { cookie: 'not_neuron_session=x' })).toBe('HIT run 2');
    },
  );

  it.each<[string, (request: any, controller: any) => unknown]>([
    ['reads a cookie', (request) => `${request.cookies.theme}`],
    ['reads a header', (request) => `${request.headers['user-agent']}`],
    ['reads the address', (request) => request.ip],
    ['reads the store', (request) => `${request.store.get('x')}`],
    ['reads the raw request', (request) => request.raw.url],
    ["reads a filter's value", (request) => request.provided.user],
    [
      'has a template that reads the request',
      (request, c) => c.renderHtml(200, { request }, 'index', null),
    ],
    ['sets a cookie', (_, c) => c.renderJson(200, 1).cookie('a', 'b')],
    ['is private', (_, c) => c.renderJson(200, 1).header('Cache-Control', 'private, max-age=5')],
    ['is no 200', (_, c) => c.renderJson(203, 1)],
    ['is a file', (_, c) => c.sendFile('views', 'test/index.eta')],
  ])('is not stored when it %s', async (_, answer) => {
    const { probe, get } = await site('cache: 60, filters: [who]', {
      'app/filters/who.js': "export default () => ({ user: 'ann' });",
      'views/test/index.eta': '<%= it.request.ip %>',
    });
    probe.answer = answer;
    const statuses = [(await get()).statusCode, (await get()).statusCode];

    expect([probe.runs, statuses.every((status) => status < 300)]).toEqual([2, true]);
  });

  it('is not handed to those who waited for it', async () => {
    const { probe, get } = await site();
    probe.answer = (request) => sleep(20, request.cookies.name);
    const names = Array.from({ length: 30 }, (_, n) => `visitor${n}`);
    const responses = await Promise.all(
      names.map((name) => get('/page/1', { cookie: `name=${name}` })),
    );

    expect(responses.map(({ body }) => body)).toEqual(names);
  });

  it('is not an error for those who waited on one', async () => {
    const { probe, get } = await site();
    probe.answer = async (_request, _controller, run) => {
      await sleep(20);
      if (run === 1) throw new Error('once');
      return 'well';
    };
    const responses = await Promise.all([get(), get(), get()]);

    expect(responses.map(({ statusCode }) => statusCode)).toEqual([500, 200, 200]);
  });
});

describe('a stale page', () => {
  async function staleSite() {
    const context = await site('cache: { ttl: 1, stale: 60 }');
    await context.seen();
    await sleep(1050);
    return context;
  }

  it('is served while one refresh runs', async () => {
    const { probe, seen } = await staleSite();
    const { open, opened } = gate();
    probe.answer = (request) => opened.then(() => `new ${request.params.id}`);

    expect(new Set(await Promise.all(Array.from({ length: 20 }, () => seen())))).toEqual(
      new Set(['HIT run 1']),
    );
    await expect.poll(() => probe.runs, SOON).toBe(2);
    expect(await seen()).toBe('HIT run 1');
    open();
    await expect.poll(seen, SOON).toBe('HIT new 1');
    expect(probe.runs).toBe(2);
  });

  it('outlasts a refresh that fails, which is logged', async () => {
    const { app, probe, seen } = await staleSite();
    probe.answer = () => Promise.reject(new Error('database away'));
    await seen();
    await expect.poll(() => probe.runs, SOON).toBe(2);

    expect(await seen()).toBe('HIT run 1');
    expect(JSON.stringify(await closeAndReadLog(app))).toContain('database away');
  });

  it('goes when the refresh finds no page', async () => {
    const { probe, get } = await staleSite();
    probe.answer = (_, controller) => controller.renderJson(404, 'gone');

    await expect.poll(async () => (await get()).statusCode, SOON).toBe(404);
  });
});

describe('invalidation', () => {
  it('goes by tag, or takes all', async () => {
    const { app, seen } = await site("cache: { ttl: 60, stale: 60, tags: [pages, 'page:{id}'] }");
    const both = async () => [await seen('/page/1'), await seen('/page/2')];
    await both();

    void app.pageCache.invalidate('page:1', 'unknown');
    expect(await both()).toEqual(['MISS run 3', 'HIT run 2']);
    await app.pageCache.invalidate('pages');
    expect(await both()).toEqual(['MISS run 4', 'MISS run 5']);
    await app.viewCache.clear();
    expect(await both()).toEqual(['HIT run 4', 'HIT run 5']);
    await app.pageCache.clear();
    expect(await both()).toEqual(['MISS run 6', 'MISS run 7']);
    await expect(app.pageCache.invalidate(undefined as any)).rejects.toThrow('not undefined');
  });

  it('reaches the other spellings of a parameter', async () => {
    const { app, seen } = await site("cache: { ttl: 60, tags: 'page:{id}' }");
    const all = async () => [
      await seen('/page/007'),
      await seen('/page/Intro'),
      await seen('/page/70'),
    ];
    await all();
    await app.pageCache.invalidate('page:7', 'page:intro');
    expect(await all()).toEqual(['MISS run 4', 'MISS run 5', 'HIT run 3']);
  });

  it('reaches a page whose action is running, and those who wait for it', async () => {
    const { app, probe, seen } = await site('cache: { ttl: 60, tags: [pages] }');
    const { open, opened } = gate();
    probe.answer = (_request, _controller, run) => (run === 1 ? opened.then(() => 'old') : 'new');
    const first = seen();
    await expect.poll(() => probe.runs, SOON).toBe(1);

    await app.pageCache.invalidate('pages');
    const later = Promise.all([seen(), seen()]);
    await sleep(20);
    open();

    expect([await first, ...(await later).sort(), await seen()]).toEqual([
      'MISS old',
      'HIT new',
      'MISS new',
      'HIT new',
    ]);
  });
});

describe('a filter that writes on the request', () => {
  it.each(['request.user', 'request.params.user', 'request.query.user'])(
    'does not get one visitor the page of another through %s',
    async (place) => {
      const { probe, seen } = await site('cache: 60, filters: [who]', {
        'app/filters/who.js': `export default (request) => {
          const { user } = request.headers;
          if (user) ${place} = user;
          else void request.query;
        };`,
      });
      probe.answer = (request) =>
        `for ${request.user ?? request.params.user ?? request.query.user}`;

      expect(await seen('/page/1?a=1')).toBe('MISS for undefined');
      expect(await seen('/page/1?a=1', { user: 'ann' })).toBe('MISS for ann');
      expect(await seen('/page/1?a=1', { user: 'bob' })).toBe('MISS for bob');
      expect(await seen('/page/1?a=1')).toBe('HIT for undefined');
    },
  );
});
