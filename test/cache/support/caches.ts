import { onTestFinished } from 'vitest';
import { openCache } from '../../../src/cache/open-cache.ts';
import type { CacheStorage } from '../../../src/cache/storage/storage.ts';
import type { TieredCache } from '../../../src/cache/tiered-cache.ts';
import { type CacheSettings, cacheSection } from '../../../src/config/sections/cache.ts';
import type { Section } from '../../../src/config/setting.ts';
import { RedisConnections } from '../../../src/support/redis/connections.ts';

export const SOON = { timeout: 10_000, interval: 20 };

export function defaultsOf(section: Section): any {
  return Object.fromEntries(Object.entries(section).map(([key, each]) => [key, each.default]));
}

/** A logger that keeps its warnings and errors. */
export function recordingLog() {
  const lines: string[] = [];
  const record = (line: unknown) => void lines.push(String(line));
  return { lines, log: { debug() {}, info() {}, warn: record, error: record } as any };
}

/** A cache with connections of its own, as one process would have. */
export async function testCache(overrides: Partial<CacheSettings>, storage?: CacheStorage) {
  const settings: CacheSettings = { ...defaultsOf(cacheSection), gc_probability: 0, ...overrides };
  const { lines, log } = recordingLog();
  const redis = new RedisConnections(log);
  const cache = await openCache(settings, { basePath: '/', log, redis, storage });
  onTestFinished(async () => {
    await cache.close();
    await redis.close();
  });
  return { cache, lines, settings };
}

export async function storePage(cache: TieredCache, key: string, tags: string[] = [], ttl = 60) {
  const stamp = await cache.stamp(tags, ttl);
  if (!stamp) throw new Error('The storage gave no stamp');
  cache.store(key, { body: Buffer.from(`page ${key}`), type: 'page', ttl, stamp });
  await cache.flush();
}

export async function storeView(cache: TieredCache, key: string, type = 'html', ttl = 60) {
  cache.store(key, { body: Buffer.from(`view ${key}`), type, ttl });
  await cache.flush();
}

/** What a request would be served. */
export async function served(cache: TieredCache, key: string) {
  return (cache.peek(key) ?? (await cache.load(key)))?.body.toString();
}
