import type { CacheSettings } from '../config/sections/cache.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import type { CacheStorage } from './storage/storage.ts';
import { createStorage } from './storage/storage-factory.ts';
import { TieredCache } from './tiered-cache.ts';

export interface OpenCacheOptions {
  readonly basePath: string;
  readonly log?: Logger;
  readonly redis: RedisConnections;
  /** The application's own storage, in place of the one that the settings name. */
  readonly storage?: CacheStorage;
}

/** The cache that the settings describe. It touches no disk until it is used. */
export async function openCache(
  settings: CacheSettings,
  { basePath, log, redis, storage }: OpenCacheOptions,
): Promise<TieredCache> {
  return new TieredCache(
    storage ?? (await createStorage(settings, basePath, redis)),
    settings,
    log,
  );
}
