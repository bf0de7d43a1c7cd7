import { resolve } from 'node:path';
import { type CacheSettings, cacheSection } from '../../config/sections/cache.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { RedisConnections } from '../../support/redis/connections.ts';
import { FileStorage } from './file-storage.ts';
import { MemoryStorage } from './memory-storage.ts';
import { RedisStorage } from './redis-storage.ts';
import type { CacheStorage } from './storage.ts';

/**
 * Makes the built-in storages from `cache` settings. Those left out take their defaults.
 *
 * ```ts
 * const factory = new CacheStorageFactory({ redis_host: 'cache.internal' });
 * const storage = await factory.create(await factory.detectBest());
 * ```
 */
export class CacheStorageFactory {
  readonly #settings: CacheSettings;
  readonly #basePath: string;
  readonly #redis: RedisConnections;

  constructor(settings: Partial<CacheSettings> = {}, basePath: string = process.cwd()) {
    const defaults = Object.entries(cacheSection).map(([key, each]) => [key, each.default]);
    this.#settings = { ...Object.fromEntries(defaults), ...settings };
    this.#basePath = basePath;
    this.#redis = new RedisConnections(undefined, basePath);
  }

  create(storage: CacheSettings['storage'] = this.#settings.storage): Promise<CacheStorage> {
    return createStorage({ ...this.#settings, storage }, this.#basePath, this.#redis);
  }

  async isRedisAvailable(): Promise<boolean> {
    return (await this.#redis.open(this.#settings, 'The cache')).available;
  }

  /** Redis if it answers, else files if the folder can be written, else memory. */
  async detectBest(): Promise<CacheSettings['storage']> {
    if (await this.isRedisAvailable()) return 'redis';
    try {
      const files = await this.create('file');
      await files.write('probe', Buffer.alloc(1), 60);
      await files.delete('probe');
      return 'file';
    } catch {
      return 'memory';
    }
  }

  /** Ends the Redis connection of the storages that it made. */
  close(): Promise<void> {
    return this.#redis.close();
  }
}

export async function createStorage(
  settings: CacheSettings,
  basePath: string,
  redis: RedisConnections,
): Promise<CacheStorage> {
  const { storage, path, max_size, memory_size, redis_prefix } = settings;
  if (storage === 'file') return new FileStorage(resolve(basePath, path), max_size);
  if (storage === 'memory') return new MemoryStorage(Math.min(max_size, memory_size));
  if (storage !== 'redis') {
    const message = `The cache storage must be file, redis or memory, not "${storage}".`;
    throw new NeuronError('E_INVALID_SETTINGS', message);
  }
  return new RedisStorage(await redis.open(settings, 'The cache'), redis_prefix, max_size);
}
