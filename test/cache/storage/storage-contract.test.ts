import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { CacheStorage } from '../../../src/cache/storage/storage.ts';
import { CacheStorageFactory } from '../../../src/cache/storage/storage-factory.ts';
import type { CacheSettings } from '../../../src/config/sections/cache.ts';
import { hasRedis, startRedis } from '../../helpers/redis-server.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const bytes = (text: string) => Buffer.from(text);

async function keysOf(storage: CacheStorage) {
  const keys: string[] = [];
  for await (const { key } of storage.list!()) keys.push(key);
  return keys.sort();
}

for (const kind of ['memory', 'file', 'redis'] as const) {
  describe.skipIf(kind === 'redis' && !hasRedis)(`${kind} storage`, () => {
    async function create(settings: Partial<CacheSettings> = {}) {
      const redis = kind === 'redis' ? { redis_url: (await startRedis()).url } : {};
      const factory = new CacheStorageFactory({ ...redis, ...settings }, tempFolder());
      onTestFinished(() => factory.close());
      return factory.create(kind);
    }

    it('gives back any bytes, and the latest write', async () => {
      const storage = await create();
      const content = Buffer.from(Array.from({ length: 1024 }, (_, index) => index % 256));
      await storage.write('a', bytes('first'), 60);
      await storage.write('a', content, 60);
      await storage.write('empty', bytes(''), 60);

      expect(await storage.read('a')).toEqual(content);
      expect(await storage.read('empty')).toEqual(bytes(''));
      expect([await storage.exists('a'), await storage.isExpired('a')]).toEqual([true, false]);
    });

    it('knows nothing of a key that was never written', async () => {
      const storage = await create();

      expect(await storage.read('a')).toBeUndefined();
      expect([await storage.exists('a'), await storage.isExpired('a')]).toEqual([false, true]);
      expect([await storage.delete('a'), await storage.gc()]).toEqual([false, 0]);
    });

    it('keeps keys apart, whatever they hold', async () => {
      const storage = await create();
      const keys = ['../../x', 'A', 'a', 'a\nb', '\0', '*', 'CON', '日本', '', 'k'.repeat(5000)];
      for (const key of keys) await storage.write(key, bytes(`of ${key}`), 60);

      for (const key of keys) expect(String(await storage.read(key))).toBe(`of ${key}`);
      expect(await keysOf(storage)).toEqual([...keys].sort());
    });

    it('deletes one key, and clears all', async () => {
      const storage = await create();
      for (const key of ['a', 'b', 'c']) await storage.write(key, bytes(key), 60);

      expect(await storage.delete('a')).toBe(true);
      expect(await keysOf(storage)).toEqual(['b', 'c']);
      await storage.clear();
      expect(await keysOf(storage)).toEqual([]);
    });

    it('expires a key, and collects it', async () => {
      const storage = await create();
      await storage.write('brief', bytes('x'), 0.05);
      await storage.write('lasting', bytes('x'), 60);
      await sleep(80);

      expect(await storage.read('brief')).toBeUndefined();
      expect(await storage.isExpired('brief')).toBe(true);
      expect(await storage.gc()).toBe(kind === 'redis' ? 0 : 1);
      expect(await keysOf(storage)).toEqual(['lasting']);
    });

    it('never shows a part of a write', async () => {
      const storage = await create();
      const contents = ['a', 'b', 'c'].map((letter) => Buffer.alloc(600_000, letter));
      await storage.write('key', contents[0]!, 60);
      let writing = true;
      const writes = Promise.all(
        contents.map(async (content) => {
          for (let round = 0; round < 5; round++) await storage.write('key', content, 60);
        }),
      ).finally(() => {
        writing = false;
      });

      while (writing) {
        const read = await storage.read('key');
        expect(contents.some((content) => read?.equals(content))).toBe(true);
      }
      await writes;
    });

    it('stays within max_size, and keeps the newest', async () => {
      const storage = await create({ max_size: 200_000 });
      for (let n = 0; n < 150; n++) await storage.write(`key ${n}`, Buffer.alloc(8000), 3600);

      expect((await keysOf(storage)).length).toBeLessThanOrEqual(25);
      expect([await storage.exists('key 0'), await storage.exists('key 149')]).toEqual([
        false,
        true,
      ]);
    });
  });
}
