import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cacheStats } from '../../src/cache/cache-stats.ts';
import { clearCache } from '../../src/cache/clear-cache.ts';
import { withCache } from '../../src/cache/with-cache.ts';
import { loadSettings } from '../../src/config/load-settings.ts';
import { Problems } from '../../src/support/errors/problems.ts';
import { appFolder, withController } from '../helpers/boot-app.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { SOON } from './support/caches.ts';
import { serveInChild } from './support/server-process.ts';

const ROUTES = `
post:    { route: /post, controller: TestController@post, cache: { ttl: 600, tags: [posts] } }
edit:    { route: /post, method: POST, controller: TestController@edit }
large:   { route: /large, controller: TestController@large, cache: 600 }
limited: { route: /limited, controller: TestController@post, filters: [rate_limit] }`;

const ACTIONS = `
async post() { return (await import('node:fs')).readFileSync(this.app.basePath + '/post.txt', 'utf8'); }
async edit() { await this.app.pageCache.invalidate('posts'); }
large() { return 'x'.repeat(200_000); }`;

function blog(storage: object, requests = 100) {
  const settings = {
    server: { trust_proxy: true },
    cache: storage,
    rate_limit: { enabled: true, requests, ...storage },
  };
  const folder = appFolder(
    withController(ROUTES, ACTIONS, {
      'config/neuron.yaml': JSON.stringify(settings),
      'post.txt': 'first',
    }),
  );
  return { folder, write: (text: string) => writeFileSync(join(folder, 'post.txt'), text) };
}

for (const storage of ['file', 'redis'] as const) {
  describe.skipIf(storage === 'redis' && !hasRedis)(`two processes on ${storage} storage`, () => {
    it('share pages, invalidations, commands and an exact limit', async () => {
      const place =
        storage === 'redis' ? { storage, redis_url: (await startRedis()).url } : { storage };
      const { folder, write } = blog(place);
      const [one, two] = await Promise.all([serveInChild(folder), serveInChild(folder)]);
      const settings = loadSettings(join(folder, 'config'), { env: {} }, new Problems());
      const clear = (tags?: string[]) =>
        withCache(settings, folder, (cache) => clearCache(cache, { tags }));
      const bodies = async () => [
        (await one.request('/post')).body,
        (await two.request('/post')).body,
      ];

      await one.request('/post');
      await expect
        .poll(async () => (await withCache(settings, folder, cacheStats)).byType.page?.valid, SOON)
        .toBe(1);
      expect(await two.request('/post')).toMatchObject({ cache: 'HIT', body: 'first' });

      const ways = {
        code: () => one.request('/post', 'POST'),
        tag: () => clear(['posts']),
        all: () => clear(),
      };
      for (const [way, invalidate] of Object.entries(ways)) {
        write(way);
        expect(await bodies()).not.toContain(way);
        await invalidate();
        await sleep(1000);
        expect(await bodies()).toEqual([way, way]);
      }

      const burst = Array.from({ length: 500 }, (_, n) => (n % 2 ? one : two).request('/limited'));
      const statuses = (await Promise.all(burst)).map(({ status }) => status);
      expect([200, 429].map((status) => statuses.filter((each) => each === status).length)).toEqual(
        [100, 400],
      );
    });
  });
}

describe.skipIf(!hasRedis)('two processes that lose Redis', () => {
  it('go on serving, and keep no page that was invalidated meanwhile', async () => {
    const redis = await startRedis();
    const { folder, write } = blog(
      { storage: 'redis', redis_url: redis.url, redis_timeout: 1 },
      10_000,
    );
    const servers = await Promise.all([serveInChild(folder), serveInChild(folder)]);
    const onBoth = (path: string) => Promise.all(servers.map((server) => server.request(path)));
    const lineCounts = () => servers.map((server) => server.outageLines().length);
    const outages = [
      ['kill', 'restart'],
      ['pause', 'resume'],
    ] as const;

    for (const [round, [fail, mend]] of outages.entries()) {
      await expect
        .poll(() => onBoth('/post'), SOON)
        .toMatchObject([{ cache: 'HIT' }, { cache: 'HIT' }]);
      await redis.command('save');
      await redis[fail]();
      write(fail);
      const load = Array.from({ length: 20 }, (_, n) =>
        onBoth(n % 2 ? '/limited' : `/post?n=${n}`),
      );
      expect((await servers[0].request('/post', 'POST')).status).toBe(204);
      expect((await Promise.all(load)).flat().map(({ body }) => body)).toEqual(
        Array(40).fill(fail),
      );
      await expect.poll(lineCounts, SOON).toEqual([round * 2 + 1, round * 2 + 1]);
      expect(await onBoth('/post')).toMatchObject([{ body: fail }, { body: fail }]);

      await redis[mend]();
      const served = new Set<string>();
      const outcomes = async () =>
        (await onBoth('/post')).map(({ body, cache }) => served.add(body) && cache);
      await expect.poll(outcomes, SOON).toEqual(['HIT', 'HIT']);
      expect(served).toEqual(new Set([fail]));
      expect(lineCounts()).toEqual([round * 2 + 2, round * 2 + 2]);
    }
  });
});

describe.skipIf(process.platform === 'win32')('a process whose cache folder', () => {
  it('turns read-only stops serving what nobody could invalidate, until that is mended', async () => {
    const { folder, write } = blog({ storage: 'file' });
    const views = join(folder, 'cache/views');
    const server = await serveInChild(folder);
    await expect.poll(() => server.request('/post'), SOON).toMatchObject({ cache: 'HIT' });
    write('second');
    chmodSync(folder, 0o755);
    server.giveUpRoot();
    chmodSync(views, 0o555);
    onTestFinished(() => chmodSync(views, 0o777));

    await expect
      .poll(() => server.request('/post'), SOON)
      .toMatchObject({ cache: 'MISS', body: 'second' });
    chmodSync(views, 0o777);
    await expect
      .poll(() => server.request('/post'), SOON)
      .toMatchObject({ cache: 'HIT', body: 'second' });
    await expect
      .poll(server.outageLines, SOON)
      .toEqual([expect.stringContaining('EACCES'), expect.stringContaining('again')]);
  });

  it('takes no large file goes on serving, with one line in the log', async () => {
    const server = await serveInChild(blog({ storage: 'file' }).folder, '-f 100');

    for (let n = 0; n < 12; n++) {
      expect((await server.request(`/large?n=${n}`)).body).toHaveLength(200_000);
      await sleep(60);
    }
    await expect.poll(server.outageLines, SOON).toEqual([expect.stringContaining('EFBIG')]);
  });
});
