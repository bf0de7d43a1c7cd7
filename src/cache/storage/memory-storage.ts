import { LRUCache } from 'lru-cache';
import { type CacheStorage, checkWrite, type StoredItem } from './storage.ts';

/** About what the objects around one item weigh. */
const ITEM_OVERHEAD = 400;

interface Item {
  readonly content: Buffer;
  readonly expiresAt: number;
}

/** A storage that only this process sees. */
export class MemoryStorage implements CacheStorage {
  readonly #items: LRUCache<string, Item>;

  constructor(maxSize: number) {
    this.#items = new LRUCache({
      maxSize,
      sizeCalculation: ({ content }, key) => content.length + key.length + ITEM_OVERHEAD,
    });
  }

  async read(key: string): Promise<Buffer | undefined> {
    const item = this.#items.get(key);
    return item && item.expiresAt > Date.now() ? item.content : undefined;
  }

  async write(key: string, content: Buffer, ttl: number): Promise<void> {
    checkWrite(content, ttl);
    this.#items.set(key, { content, expiresAt: Date.now() + ttl * 1000 });
  }

  async exists(key: string): Promise<boolean> {
    return (await this.read(key)) !== undefined;
  }

  async isExpired(key: string): Promise<boolean> {
    return !(await this.exists(key));
  }

  async delete(key: string): Promise<boolean> {
    return this.#items.delete(key);
  }

  async clear(): Promise<void> {
    this.#items.clear();
  }

  async gc(): Promise<number> {
    const expired = [...this.#items].filter(([, item]) => item.expiresAt <= Date.now());
    for (const [key] of expired) this.#items.delete(key);
    return expired.length;
  }

  async *list(): AsyncIterable<StoredItem> {
    for (const [key, { content, expiresAt }] of [...this.#items]) {
      yield { key, content, expired: expiresAt <= Date.now() };
    }
  }
}
