import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { cacheStats } from '../../src/cache/cache-stats.ts';
import { clearCache } from '../../src/cache/clear-cache.ts';
import { MemoryStorage } from '../../src/cache/storage/memory-storage.ts';
import type { CacheStorage } from '../../src/cache/storage/storage.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { SOON, served, storePage, storeView, testCache } from './support/caches.ts';

for (const storage of ['file', 'redis'] as const) {
  describe.skipIf(storage === 'redis' && !hasRedis)(`two caches on one ${storage} storage`, () => {
    async function pair() {
      const place =
        storage === 'file' ? { path: tempFolder() } : { redis_url: (await startRedis()).url };
      const one = await testCache({ storage, ...place });
      const two = await testCache({ storage, ...place });
      return { one: one.cache, two: two.cache, settings: one.settings };
    }

    it('share entries, and keep them in memory', async () => {
      const { one, two } = await pair();
      await storePage(one, 'home');

      expect(two.peek('home')).toBeUndefined();
      expect(await served(two, 'home')).toBe('page home');
      expect(two.peek('home')?.type).toBe('page');
    });

    it('drop a tag at once here and within a second there, and keep the rest', async () => {
      const { one, two } = await pair();
      await storePage(one, 'post', ['posts', 'post:1']);
      await storePage(one, 'about', ['pages']);
      await served(two, 'post');

      const sent = one.invalidate(['post:1']);
      expect(await served(one, 'post')).toBeUndefined();
      await sent;
      await sleep(1000);
      expect([await served(two, 'post'), await served(two, 'about')]).toEqual([
        undefined,
        'page about',
      ]);
    });

    it('do not serve a page whose tag was invalidated while it was being made', async () => {
      const { one, two } = await pair();
      const stamp = await one.stamp(['posts'], 60);
      await two.invalidate(['posts']);
      await sleep(1000);
      one.store('post', { body: Buffer.from('old'), type: 'page', ttl: 60, stamp });
      await one.flush();

      expect([await served(one, 'post'), await served(two, 'post')]).toEqual([
        undefined,
        undefined,
      ]);
    });

    it('clear by type, by tag and all, with counts', async () => {
      const { one, two } = await pair();
      await storePage(one, 'post', ['posts']);
      await storePage(one, 'about');
      for (const type of ['html', 'markdown', 'csv', 'xml']) await storeView(one, type, type);

      expect(await clearCache(two, { type: 'markdown' })).toBe(1);
      await expect.poll(() => served(one, 'markdown'), SOON).toBeUndefined();
      expect(await served(one, 'html')).toBe('view html');
      expect(await clearCache(two, { type: 'csv' })).toBe(1);
      expect(await clearCache(two, { tags: ['posts'] })).toBe(1);
      expect(await clearCache(two, { type: 'view' })).toBe(2);
      expect(await served(one, 'about')).toBe('page about');
      expect(await clearCache(two)).toBe(1);
      await expect.poll(() => served(one, 'about'), SOON).toBeUndefined();
    });

    it('give statistics, and collect what is dead', async () => {
      const { one, two, settings } = await pair();
      await storeView(one, 'first');
      await storePage(one, 'kept');
      await storePage(one, 'dead', ['old']);
      await one.invalidate(['old']);

      const stats = await cacheStats(two, settings);
      expect(stats).toMatchObject({
        settings: { storage, ttl: 3600 },
        total: 3,
        valid: 2,
        expired: 1,
        totalSize: 28,
        averageSize: 9,
        oldest: stats.byType.html!.oldest,
        newest: stats.byType.page!.newest,
        byType: { html: { total: 1, totalSize: 10 }, page: { total: 2, expired: 1 } },
      });
      expect(Date.parse(stats.oldest!)).toBe(one.peek('first')!.createdAt);
      expect(stats.advice[0]).toContain('mvc:cache:clear --expired');
      expect(await clearCache(two, { expired: true, type: 'html' })).toBe(0);
      expect(await clearCache(two, { expired: true })).toBe(1);
    });
  });
}

describe('the tiered cache', () => {
  it('touches no disk until it is used', async () => {
    const path = join(tempFolder(), 'views');
    const { cache } = await testCache({ path });
    await cache.close();

    expect(existsSync(path)).toBe(false);
  });

  it('bounds its memory, and finds the rest in the storage', async () => {
    const { cache } = await testCache({ path: tempFolder(), memory_size: 50_000 });
    const keys = Array.from({ length: 20 }, (_, n) => `key ${n}`);
    for (const key of keys) cache.store(key, { body: Buffer.alloc(10_000), type: 'html', ttl: 60 });
    await cache.flush();

    expect(keys.filter((key) => cache.peek(key))).toEqual(keys.slice(-4));
    expect((await cache.load('key 0'))?.body).toHaveLength(10_000);
  });

  it.each([
    [1, 100, 0],
    [0, 100, 1],
    [0.4, 1, 1],
  ])('with gc_probability %d in %d leaves %d expired', async (gc_probability, gc_divisor, left) => {
    const { cache } = await testCache({ path: tempFolder(), gc_probability, gc_divisor });
    await storeView(cache, 'brief', 'html', 0.3);
    await sleep(350);
    await storeView(cache, 'next');

    expect(await cache.gc()).toBe(left);
  });

  it('names a type or tag that it cannot clear', async () => {
    const { cache } = await testCache({ storage: 'memory' });

    await expect(clearCache(cache, { type: 'htlm' })).rejects.toThrow('Did you mean "html"?');
    await expect(clearCache(cache, { type: 'html', tags: ['a'] })).rejects.toThrow(
      'Tags belong to pages',
    );
    await expect(clearCache(cache, { tags: [''] })).rejects.toThrow('not an empty string');
  });

  it('invalidates through a storage that has only the seven methods', async () => {
    const inner = new MemoryStorage(1e6);
    const methods = ['read', 'write', 'exists', 'delete', 'clear', 'isExpired', 'gc'] as const;
    const storage = Object.fromEntries(methods.map((name) => [name, inner[name].bind(inner)]));
    const { cache: one } = await testCache({}, storage as unknown as CacheStorage);
    const { cache: two } = await testCache({}, storage as unknown as CacheStorage);
    await storePage(one, 'post', ['posts']);
    await storeView(one, 'view');
    expect(await served(two, 'post')).toBe('page post');

    await one.invalidate(['posts']);
    await expect.poll(() => served(two, 'post'), SOON).toBeUndefined();
    await two.clear({ type: 'html' });
    await expect.poll(() => served(one, 'view'), SOON).toBeUndefined();
  });
});

describe('a storage that fails', () => {
  it('is logged once, leaves views in memory, and comes back by itself', async () => {
    const path = join(tempFolder({ views: 'a file, where the folder should be' }), 'views');
    const { cache, lines } = await testCache({ path });
    for (const key of ['a', 'b', 'c']) await storeView(cache, key);

    expect([await cache.stamp([], 60), await cache.load('x')]).toEqual([undefined, undefined]);
    expect(await served(cache, 'a')).toBe('view a');
    rmSync(path);
    await expect.poll(() => cache.usable, SOON).toBe(true);
    await storeView(cache, 'd');
    expect(readdirSync(path).length).toBeGreaterThan(0);
    expect(lines).toEqual([
      expect.stringMatching(/unavailable: ENOTDIR/),
      expect.stringMatching(/available again/),
    ]);
  });

  it('is rid of its expired entries when it is full', async () => {
    const storage = new MemoryStorage(1e6);
    const write = storage.write.bind(storage);
    storage.write = () => Promise.reject(new Error('ENOSPC'));
    storage.gc = async () => {
      storage.write = write;
      return 1;
    };
    const { cache, lines } = await testCache({}, storage);
    await storeView(cache, 'view');

    await expect.poll(() => lines, SOON).toHaveLength(2);
  });

  it('is not declared well while it takes only small writes', async () => {
    const storage = new MemoryStorage(1e6);
    const write = storage.write.bind(storage);
    let refusals = 0;
    storage.write = async (key, content, ttl) => {
      if (content.length > 1000 && ++refusals < 4) throw new Error('ENOSPC');
      await write(key, content, ttl);
    };
    const { cache, lines } = await testCache({}, storage);
    cache.store('large', { body: Buffer.alloc(5000), type: 'html', ttl: 60 });

    await expect.poll(() => lines, SOON).toHaveLength(2);
    expect(refusals).toBe(4);
  });

  it('keeps nobody waiting once it has been seen to hang', async () => {
    const storage = new MemoryStorage(1e6);
    const { cache } = await testCache({}, storage);
    await storePage(cache, 'post');
    const read = storage.read.bind(storage);
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    storage.read = (key) => released.then(() => read(key));

    expect(await cache.load('other')).toBeUndefined();
    expect(await Promise.race([cache.load('other'), sleep(0, 'waited')])).toBeUndefined();
    await expect.poll(() => cache.peek('post'), SOON).toBeUndefined();
    release();
    await expect.poll(() => served(cache, 'post'), SOON).toBe('page post');
  });

  it('says at closing that an invalidation never arrived', async () => {
    const path = join(tempFolder(), 'views');
    writeFileSync(path, '');
    const { cache, lines } = await testCache({ path });

    expect(await cache.invalidate(['posts'])).toBe(false);
    await cache.close();
    expect(lines.at(-1)).toContain('mvc:cache:clear');
  });

  it.skipIf(!hasRedis)('serves no page that was invalidated while Redis was away', async () => {
    const redis = await startRedis();
    const one = await testCache({ storage: 'redis', redis_url: redis.url });
    const two = await testCache({ storage: 'redis', redis_url: redis.url });
    await storePage(one.cache, 'post', ['posts']);
    expect(await served(two.cache, 'post')).toBe('page post');
    await redis.command('save');
    await redis.kill();

    await one.cache.invalidate(['posts']);
    await one.cache.close();
    await expect.poll(() => two.cache.usable, SOON).toBe(false);
    await redis.restart();
    await expect.poll(() => two.cache.usable, SOON).toBe(true);

    expect(await served(two.cache, 'post')).toBeUndefined();
    expect(two.lines).toEqual([
      expect.stringMatching(/^Redis .* unavailable/),
      expect.stringMatching(/available again/),
    ]);
  });
});
