import { randomUUID } from 'node:crypto';
import { digestOf } from './storage/envelope.ts';
import type { CacheStorage } from './storage/storage.ts';

/**
 * Named versions in a storage. A version is random and written once, and it is revoked by deleting
 * it. So revoking works on a full disk, and a version that is evicted or lost can only cause a miss.
 */
export class Versions {
  readonly #storage: CacheStorage;

  constructor(storage: CacheStorage) {
    this.#storage = storage;
  }

  async current(name: string): Promise<string | undefined> {
    return (await this.#storage.read(keyOf(name)))?.toString();
  }

  /** The current version, or a new one that lasts `ttl` seconds. */
  async obtain(name: string, ttl: number): Promise<string> {
    const current = await this.current(name);
    if (current !== undefined) return current;
    const version = randomUUID();
    await this.#storage.write(keyOf(name), Buffer.from(version), ttl);
    return version;
  }

  async revoke(name: string): Promise<void> {
    await this.#storage.delete(keyOf(name));
  }
}

function keyOf(name: string): string {
  return `version.${digestOf(name)}`;
}
