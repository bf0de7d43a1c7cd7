import { LRUCache } from 'lru-cache';
import type { CacheSettings } from '../config/sections/cache.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import {
  type CacheEntry,
  decodeEntry,
  encodeEntry,
  isOfType,
  PAGE,
  storageKeyOf,
} from './entry.ts';
import { EVERY_PAGE, Invalidations, type Stamp } from './invalidations.ts';
import { CircuitBreaker } from './storage/circuit-breaker.ts';
import { Collector } from './storage/collector.ts';
import type { CacheStorage } from './storage/storage.ts';
import { WriteQueue } from './storage/write-queue.ts';

export type { CacheEntry };

/** About what the objects around one entry weigh. */
const ENTRY_OVERHEAD = 1500;

export interface NewEntry {
  readonly body: Buffer;
  readonly type: string;
  /** Seconds that it is fresh, and seconds after those that it is kept as stale. */
  readonly ttl: number;
  readonly stale?: number;
  /** Makes it subject to `invalidate`. Without one, the key must cover all that the body shows. */
  readonly stamp?: Stamp;
  readonly meta?: CacheEntry['meta'];
}

export interface ClearFilter {
  /** `page`, a view format, or `view` for all formats. */
  readonly type?: string;
}

export interface ListedEntry {
  readonly storageKey: string;
  readonly entry: CacheEntry;
  /** Neither expired nor invalidated. It asks the storage. */
  isValid(): Promise<boolean>;
}

interface Slot {
  readonly entry: CacheEntry;
  /** When its tags were last seen to be current. */
  readonly generation: number;
}

/** A bounded memory tier in front of a storage. What requests call never rejects or waits long. */
export class TieredCache {
  readonly storage: CacheStorage;
  readonly #log: Logger | undefined;
  readonly #memory: LRUCache<string, Slot>;
  readonly #breaker: CircuitBreaker;
  readonly #invalidations: Invalidations;
  readonly #collector: Collector;
  readonly #writes: WriteQueue;

  constructor(storage: CacheStorage, settings: CacheSettings, log?: Logger) {
    this.storage = storage;
    this.#log = log;
    this.#memory = new LRUCache({
      maxSize: Math.max(1, settings.memory_size),
      sizeCalculation: ({ entry }, key) => entry.body.length + key.length + ENTRY_OVERHEAD,
    });
    this.#breaker = new CircuitBreaker(storage, log, 'The cache storage');
    this.#invalidations = new Invalidations(storage, this.#breaker, () => this.#memory.clear());
    this.#collector = new Collector(settings, () => this.#breaker.attempt(() => storage.gc()));
    this.#writes = new WriteQueue(storage, this.#breaker, () => this.#collector.draw());
  }

  /** False while the storage is unavailable or slow. Stamped entries are then neither served nor made. */
  get usable(): boolean {
    return this.#breaker.usable;
  }

  /** Looks in memory only. The entry may be stale. */
  peek(key: string, now: number = Date.now()): CacheEntry | undefined {
    const slot = this.#memory.get(key);
    if (!slot || slot.entry.expiresAt <= now) return undefined;
    const isStamped = slot.entry.versions.length > 0;
    return !isStamped || this.#invalidations.vouchesFor(slot.generation, now)
      ? slot.entry
      : undefined;
  }

  /** Asks the storage, and keeps what it finds in memory. The entry may be stale. */
  load(key: string): Promise<CacheEntry | undefined> {
    return this.#breaker.ask(async () => {
      await this.#invalidations.watch();
      const { generation } = this.#invalidations;
      const held = this.#memory.get(key)?.entry;
      const isFresh = held !== undefined && held.freshUntil > Date.now();
      const entry =
        (isFresh && (await this.#ifValid(held))) ||
        (await this.#ifValid(await this.#read(key))) ||
        (!isFresh && (await this.#ifValid(held)));
      if (!entry) return undefined;
      // A newer entry may have been stored meanwhile.
      if (this.#memory.peek(key)?.entry === held) this.#memory.set(key, { entry, generation });
      return entry;
    });
  }

  /** Call it before reading the data of an entry, so that an invalidation meanwhile is not missed. */
  stamp(tags: readonly string[], lifetime: number): Promise<Stamp | undefined> {
    return this.#breaker.ask(() => this.#invalidations.stamp(tags, lifetime));
  }

  /** Into memory now, and into the storage soon. */
  store(key: string, { body, type, ttl, stale = 0, stamp, meta = {} }: NewEntry): CacheEntry {
    void this.#invalidations.watch();
    const createdAt = Date.now();
    const freshUntil = createdAt + ttl * 1000;
    const expiresAt = freshUntil + stale * 1000;
    const head = { type, createdAt, freshUntil, expiresAt, versions: stamp?.versions ?? [], meta };
    const bytes = encodeEntry({ ...head, body });
    const entry = { ...head, body: bytes.subarray(bytes.length - body.length) };
    this.#memory.set(key, { entry, generation: stamp?.generation ?? 0 });
    this.#writes.add(key, { bytes, expiresAt });
    return entry;
  }

  /** Drops one entry from this process and from the storage. */
  async forget(key: string): Promise<void> {
    this.#memory.delete(key);
    await this.#writes.flush();
    await this.#breaker.ask(() => this.storage.delete(storageKeyOf(key)));
  }

  /** Gives whether the storage has taken it. If not, all pages are dropped when the storage returns. */
  async invalidate(tags: readonly string[]): Promise<boolean> {
    const sent = this.#invalidations.invalidate(tags).then(
      () => true,
      () => false,
    );
    return (await this.#breaker.waitBriefly(sent)) ?? false;
  }

  /** Removes entries from the storage and from every process. Gives how many the storage held. */
  async clear({ type }: ClearFilter = {}): Promise<number> {
    const matches = (entry: CacheEntry) => type === undefined || isOfType(entry, type);
    const forget = () => {
      for (const [key, { entry }] of [...this.#memory])
        if (matches(entry)) this.#memory.delete(key);
    };
    forget();
    if (type === undefined || type === PAGE) await this.#invalidations.invalidate([EVERY_PAGE]);
    await this.#writes.flush();
    const count = await this.remove(({ entry }) => matches(entry));
    if (type === undefined || !this.storage.list) await this.storage.clear();
    if (type !== PAGE) await this.#invalidations.announceClearing();
    forget();
    return count;
  }

  /** Like `invalidate`, but it frees the room too, gives the count, and rejects on failure. */
  async clearTagged(tags: readonly string[]): Promise<number> {
    await this.#invalidations.invalidate(tags);
    await this.#writes.flush();
    return this.remove(({ entry }) => entry.versions.some(([tag]) => tags.includes(tag)));
  }

  /** Removes expired and invalidated entries from the storage, and gives the count. */
  async gc(): Promise<number> {
    await this.flush();
    return (await this.storage.gc()) + (await this.remove(isDead));
  }

  async *entries(): AsyncIterable<ListedEntry> {
    for await (const { key, content, expired } of this.storage.list?.() ?? []) {
      const entry = decodeEntry(content);
      if (!entry) continue;
      const isValid = async () => !expired && (await this.#ifValid(entry)) !== undefined;
      yield { storageKey: key, entry, isValid };
    }
  }

  /** Deletes the chosen entries from the storage alone, and gives the count. */
  async remove(chosen: (listed: ListedEntry) => MaybePromise<boolean>): Promise<number> {
    let count = 0;
    for await (const listed of this.entries()) {
      if ((await chosen(listed)) && (await this.storage.delete(listed.storageKey))) count++;
    }
    return count;
  }

  /** Waits for the work in the background. */
  async flush(): Promise<void> {
    await this.#writes.flush();
    await this.#collector.finish();
  }

  async close(): Promise<void> {
    await Promise.all([this.flush(), this.#invalidations.close()]);
    this.#memory.clear();
    if (!this.#invalidations.unsent) return;
    this.#log?.error('An invalidation never reached the cache storage. Run mvc:cache:clear.');
  }

  async #read(key: string): Promise<CacheEntry | undefined> {
    const bytes = this.#writes.pending(key) ?? (await this.storage.read(storageKeyOf(key)));
    return bytes ? decodeEntry(bytes) : undefined;
  }

  async #ifValid(entry: CacheEntry | undefined): Promise<CacheEntry | undefined> {
    if (!entry || entry.expiresAt <= Date.now()) return undefined;
    if (entry.versions.length === 0) return entry;
    return (await this.#invalidations.areCurrent(entry.versions)) ? entry : undefined;
  }
}

export async function isDead(listed: ListedEntry): Promise<boolean> {
  return !(await listed.isValid());
}
