import { describe, expect, it, onTestFinished } from 'vitest';
import { digestOf } from '../../../src/cache/storage/envelope.ts';
import { CacheStorageFactory } from '../../../src/cache/storage/storage-factory.ts';
import type { CacheSettings } from '../../../src/config/sections/cache.ts';
import { freePort } from '../../helpers/machine.ts';
import { hasRedis, startRedis } from '../../helpers/redis-server.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

function factoryOf(settings: Partial<CacheSettings>, basePath = tempFolder()) {
  const factory = new CacheStorageFactory(settings, basePath);
  onTestFinished(() => factory.close());
  return factory;
}

describe.skipIf(!hasRedis)('Redis storage', () => {
  it('clears only its own prefix, without KEYS or FLUSHDB', async () => {
    const redis = await startRedis(['rename-command KEYS ""', 'rename-command FLUSHDB ""']);
    const open = (redis_prefix: string) =>
      factoryOf({ redis_url: redis.url, redis_prefix }).create('redis');
    const storages = await Promise.all(['a*_', 'a*_two_', 'ab_'].map(open));
    for (const storage of storages) await storage.write('key', Buffer.from('x'), 60);
    await Promise.all(
      Array.from({ length: 600 }, (_, n) => storages[0]!.write(`${n}`, Buffer.from('x'), 60)),
    );
    await redis.command('set', 'a*_session', 'kept');

    await storages[0]!.clear();

    expect(await Promise.all(storages.map((each) => each.exists('key')))).toEqual([
      false,
      true,
      true,
    ]);
    expect(await redis.command('dbsize')).toBe('3');
  });

  it('takes a foreign value for a miss', async () => {
    const redis = await startRedis();
    const storage = await factoryOf({ redis_url: redis.url }).create('redis');
    await redis.command('set', `neuron_cache_${digestOf('text')}`, 'a:1:{}');
    await redis.command('lpush', `neuron_cache_${digestOf('list')}`, 'x');

    expect([await storage.read('text'), await storage.read('list')]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('is the best storage when Redis answers', async () => {
    const factory = factoryOf({ redis_port: (await startRedis()).port });

    expect([await factory.isRedisAvailable(), await factory.detectBest()]).toEqual([true, 'redis']);
  });
});

describe('the factory without Redis', () => {
  it('chooses files, or memory where no folder can be made', async () => {
    const redis_port = await freePort();
    const factory = factoryOf({ redis_port });

    expect([await factory.isRedisAvailable(), await factory.detectBest()]).toEqual([false, 'file']);
    expect(await factoryOf({ redis_port }, tempFolder({ cache: 'a file' })).detectBest()).toBe(
      'memory',
    );
  });
});
