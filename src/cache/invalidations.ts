import { AsyncResource } from 'node:async_hooks';
import { LRUCache } from 'lru-cache';
import type { TagVersion } from './entry.ts';
import type { CircuitBreaker } from './storage/circuit-breaker.ts';
import type { CacheStorage } from './storage/storage.ts';
import { Versions } from './versions.ts';

const POLL_MS = 250;
/** Memory is believed for this long after a poll began, which keeps the promise of one second. */
const TRUST_MS = 900;
const DAY = 24 * 3600;

/** The tag that every page has. */
export const EVERY_PAGE = '';
/** Versions that each process polls: revoked by any invalidation, and by any clearing. */
const INVALIDATED = 'invalidated';
const CLEARED = 'cleared';

/** The state of some tags, taken before the data of an entry is read. */
export interface Stamp {
  readonly versions: readonly TagVersion[];
  readonly generation: number;
}

/** Carries invalidations between processes, through nothing but their shared storage. */
export class Invalidations {
  /** Rises when any tag may have changed. What was checked before then must be checked again. */
  generation = 0;
  readonly #breaker: CircuitBreaker;
  readonly #versions: Versions;
  readonly #onCleared: () => void;
  readonly #seen = new Map<string, string>();
  /** An outdated version in a stamp only makes its entry invalid sooner, so misses can share one. */
  readonly #recent = new LRUCache<string, Promise<string>>({ max: 1000, ttl: 1000 });
  /** Bound now, so that polling does not live on in the context of the request that starts it. */
  readonly #startPolling = AsyncResource.bind(() => this.#pollAndRepeat());
  #trustedUntil = 0;
  #revoking: Promise<unknown> = Promise.resolve();
  #unsent = false;
  #firstPoll: Promise<void> | undefined;
  #poll: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(storage: CacheStorage, breaker: CircuitBreaker, onCleared: () => void) {
    this.#breaker = breaker;
    this.#versions = new Versions(storage);
    this.#onCleared = onCleared;
  }

  /** An invalidation has failed, and the storage has not recovered since. */
  get unsent(): boolean {
    return this.#unsent;
  }

  /** Whether what was checked in `generation` may be served without asking the storage. */
  vouchesFor(generation: number, now: number): boolean {
    return generation === this.generation && now < this.#trustedUntil && !this.#breaker.lost;
  }

  /** Starts polling, unless it has started. */
  watch(): Promise<void> {
    this.#firstPoll ??= this.#startPolling();
    return this.#firstPoll;
  }

  /** `lifetime` is that of the entry to come, in seconds. Its tags' versions must outlast it. */
  async stamp(tags: readonly string[], lifetime: number): Promise<Stamp> {
    await Promise.all([this.watch(), this.#revoking]);
    const { generation } = this;
    const ttl = Math.max(DAY, lifetime * 10);
    const versions = [EVERY_PAGE, ...tags].map(async (tag) => {
      const version = this.#recent.get(tag) ?? this.#versions.obtain(nameOf(tag), ttl);
      if (!this.#recent.has(tag)) this.#recent.set(tag, version);
      return [tag, await version] as const;
    });
    return { versions: await Promise.all(versions), generation };
  }

  async areCurrent(versions: readonly TagVersion[]): Promise<boolean> {
    await this.#revoking;
    const current = await Promise.all(versions.map(([tag]) => this.#versions.current(nameOf(tag))));
    return versions.every(([, version], index) => version === current[index]);
  }

  /** Takes effect in this process at once, even if it is not awaited or the storage is unavailable. */
  invalidate(tags: readonly string[]): Promise<void> {
    this.#advance();
    const revoking = this.#revoke(tags);
    const noted = this.#breaker.attempt(async () => {
      await revoking.catch((error: unknown) => {
        this.#unsent = true;
        void this.watch();
        throw error;
      });
    });
    this.#revoking = Promise.all([this.#revoking, noted]).then(() => {});
    return revoking;
  }

  /** Tells every process to empty its memory. */
  announceClearing(): Promise<void> {
    this.#seen.delete(CLEARED);
    return this.#versions.revoke(CLEARED);
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await Promise.all([this.#poll, this.#revoking]);
    if (this.#unsent) await this.#recover();
  }

  async #revoke(tags: readonly string[]): Promise<void> {
    await Promise.all(tags.map((tag) => this.#versions.revoke(nameOf(tag))));
    await this.#versions.revoke(INVALIDATED);
    this.#advance();
  }

  async #pollAndRepeat(): Promise<void> {
    if (this.#closed) return;
    this.#poll = this.#breaker.lost ? this.#recover() : this.#breaker.attempt(() => this.#listen());
    // A storage that hangs is found out here, before a request has to wait for it.
    void this.#breaker.waitBriefly(this.#poll);
    await this.#poll;
    if (!this.#closed) this.#timer = setTimeout(() => this.#pollAndRepeat(), POLL_MS).unref();
  }

  async #listen(): Promise<void> {
    const startedAt = Date.now();
    const [invalidated, cleared] = await Promise.all([
      this.#hasChanged(INVALIDATED),
      this.#hasChanged(CLEARED),
      // Where nothing can be deleted, no other process could reach this one.
      this.#breaker.checkWritable(),
    ]);
    if (invalidated || this.#trustedUntil === 0) this.#advance();
    if (cleared) this.#onCleared();
    this.#trustedUntil = startedAt + TRUST_MS;
  }

  /** Any process may have failed to invalidate during the outage, so no page outlives one. */
  #recover(): Promise<void> {
    return this.#breaker.recover(async () => {
      await this.#revoke([EVERY_PAGE]);
      this.#unsent = false;
    });
  }

  async #hasChanged(name: string): Promise<boolean> {
    const version = await this.#versions.obtain(name, 30 * DAY);
    const previous = this.#seen.get(name) ?? version;
    this.#seen.set(name, version);
    return version !== previous;
  }

  #advance(): void {
    this.generation++;
    this.#recent.clear();
  }
}

function nameOf(tag: string): string {
  return `tag:${tag}`;
}
