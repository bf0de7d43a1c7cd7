import { type CacheSettings, effectiveCacheSettings } from '../config/sections/cache.ts';
import type { Settings } from '../config/settings.ts';
import { RedisConnections } from '../support/redis/connections.ts';
import { openCache } from './open-cache.ts';
import type { TieredCache } from './tiered-cache.ts';

/** Opens an application's cache for a command, from its settings alone, and closes it after `work`. */
export async function withCache<T>(
  settings: Settings,
  basePath: string,
  work: (cache: TieredCache, settings: CacheSettings) => Promise<T>,
): Promise<T> {
  const development = settings.get('system', 'environment') === 'development';
  const isSet = (key: string) => settings.has('cache', key);
  const effective = effectiveCacheSettings(settings.section('cache'), isSet, development);
  const redis = new RedisConnections(undefined, basePath);
  const cache = await openCache(effective, { basePath, redis });
  try {
    return await work(cache, effective);
  } finally {
    await cache.close();
    await redis.close();
  }
}
