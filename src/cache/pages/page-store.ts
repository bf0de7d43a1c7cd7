import { LRUCache } from 'lru-cache';
import { startDeadline } from '../../support/deadline.ts';
import { Doorkeeper } from '../doorkeeper.ts';
import { type CacheEntry, PAGE } from '../entry.ts';
import type { TieredCache } from '../tiered-cache.ts';

/** After this long, those waiting for another request's action run their own. */
const LONGEST_WAIT_MS = 30_000;
/** A waiter may find another format, or a page invalidated meanwhile, and then waits again. */
const MOST_WAITS = 3;

export interface Page {
  readonly body: Buffer;
  readonly headers: Readonly<Record<string, string>>;
  /** The media types that the action chose among, and its choice. */
  readonly offered?: readonly string[];
  readonly chosen?: string;
}

/** What one request asks of the store. */
export interface Visit {
  readonly key: string;
  readonly ttl: number;
  readonly stale: number;
  tags(): readonly string[];
  choose(offered: readonly string[]): string | undefined;
}

/** Runs the action. Gives the page, `personal` if it is for one visitor, or undefined if it is no page. */
export type Produce = () => Promise<Page | 'personal' | undefined>;

/**
 * Finds and keeps pages, and lets one request make a page for all that want it. Whether an action
 * negotiates is known only once it has run, so the first format lies under the plain key and names
 * the others.
 */
export class PageStore {
  readonly #cache: TieredCache;
  readonly #doorkeeper = new Doorkeeper();
  /** Each settles with whether the page is now in the cache. */
  readonly #flights = new Map<string, Promise<boolean>>();
  /** Keys that lately gave a personal page, for which waiting would be in vain. */
  readonly #personal = new LRUCache<string, true>({
    maxSize: 256 * 1024,
    sizeCalculation: (_, key) => key.length + 100,
    ttl: 60_000,
  });

  constructor(cache: TieredCache) {
    this.#cache = cache;
  }

  peek(visit: Visit, now: number = Date.now()): CacheEntry | undefined {
    const first = this.#cache.peek(visit.key, now);
    if (!first || suits(first, visit)) return first;
    const other = this.#cache.peek(keyBeside(first, visit), now);
    return other && suits(other, visit) ? other : undefined;
  }

  /** Whether a page that is not in memory is worth looking for, and keeping. */
  admits(visit: Visit, now: number): boolean {
    return this.#doorkeeper.admits(visit.key, now);
  }

  /** Gives a page from the storage or from another request. Undefined once `produce` has run instead. */
  async obtain(visit: Visit, produce: Produce): Promise<CacheEntry | undefined> {
    for (let waits = 0; waits < MOST_WAITS && this.#worthSharing(visit); waits++) {
      const flight = this.#flights.get(this.#keyFor(visit));
      if (!flight) return this.#lead(visit, produce);
      if (!(await flight)) break;
      const entry = this.peek(visit) ?? (await this.#load(visit));
      if (entry) return entry;
    }
    await this.#make(visit, produce);
    return undefined;
  }

  /** Replaces a stale page, unless that is under way. If `produce` throws, the stale page stays. */
  async refresh(visit: Visit, produce: Produce): Promise<void> {
    const key = this.#keyFor(visit);
    if (this.#flights.has(key)) return;
    await this.#inFlight(key, async () => {
      const stored = await this.#load(visit);
      if (stored && stored.freshUntil > Date.now()) return true;
      const kept = await this.#make(visit, produce);
      if (!kept) await this.#cache.forget(key);
      return kept;
    });
  }

  /** Waits for the pages being made. */
  async settle(): Promise<void> {
    await Promise.all(this.#flights.values());
  }

  #worthSharing({ key }: Visit): boolean {
    return this.#cache.usable && !this.#personal.has(key);
  }

  async #lead(visit: Visit, produce: Produce): Promise<CacheEntry | undefined> {
    let stored: CacheEntry | undefined;
    await this.#inFlight(this.#keyFor(visit), async () => {
      stored = await this.#load(visit);
      return stored !== undefined || this.#make(visit, produce);
    });
    return stored;
  }

  async #inFlight(key: string, work: () => Promise<boolean>): Promise<void> {
    let land: (kept: boolean) => void = () => {};
    const flight = new Promise<boolean>((resolve) => {
      land = (kept) => {
        if (this.#flights.get(key) === flight) this.#flights.delete(key);
        resolve(kept);
      };
    });
    this.#flights.set(key, flight);
    const cancel = startDeadline(LONGEST_WAIT_MS, () => land(false));
    try {
      land(await work());
    } finally {
      cancel();
      land(false);
    }
  }

  async #load(visit: Visit): Promise<CacheEntry | undefined> {
    const first = await this.#cache.load(visit.key);
    if (!first || suits(first, visit)) return first;
    const other = await this.#cache.load(keyBeside(first, visit));
    return other && suits(other, visit) ? other : undefined;
  }

  async #make(visit: Visit, produce: Produce): Promise<boolean> {
    const { ttl, stale } = visit;
    const stamp = await this.#cache.stamp(visit.tags(), ttl + stale);
    const page = await produce();
    if (page === 'personal') this.#personal.set(visit.key, true);
    if (typeof page !== 'object' || !stamp) return false;
    this.#personal.delete(visit.key);
    const { body, ...meta } = page;
    this.#cache.store(this.#keyFor(visit), { body, type: PAGE, ttl, stale, stamp, meta });
    return true;
  }

  #keyFor(visit: Visit): string {
    const first = this.#cache.peek(visit.key);
    return !first || suits(first, visit) ? visit.key : keyBeside(first, visit);
  }
}

export function detailsOf(entry: CacheEntry): Omit<Page, 'body'> {
  return entry.meta as unknown as Omit<Page, 'body'>;
}

function suits(entry: CacheEntry, visit: Visit): boolean {
  const { offered, chosen } = detailsOf(entry);
  return offered === undefined || visit.choose(offered) === chosen;
}

function keyBeside(first: CacheEntry, visit: Visit): string {
  return `${visit.key}\n${visit.choose(detailsOf(first).offered ?? [])}`;
}
