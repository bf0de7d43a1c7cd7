import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Counter, Tally } from './counter.ts';

const LONGEST_KEY = 64;

/**
 * Counts in this process. The memory store of rate-limiter-flexible is not used, because it makes a
 * promise for each request, and keeps a timer for each client with no bound on their number.
 */
export class MemoryCounter implements Counter {
  readonly #windowMs: number;
  readonly #tallies: LRUCache<string, { count: number; readonly resetAt: number }>;

  constructor(windowMs: number, maxClients: number) {
    this.#windowMs = windowMs;
    // Unlike `max`, `maxSize` takes no memory before it is needed.
    this.#tallies = new LRUCache({ maxSize: maxClients, sizeCalculation: () => 1 });
  }

  count(client: string, now: number): Tally {
    const key = client.length > LONGEST_KEY ? hash('sha256', client, 'base64') : client;
    const known = this.#tallies.get(key);
    if (known && known.resetAt > now) return { count: ++known.count, resetAt: known.resetAt };
    const tally = { count: 1, resetAt: now + this.#windowMs };
    // A copy, because a piece cut from a header would keep the whole header alive.
    this.#tallies.set(Buffer.from(key, 'utf16le').toString('utf16le'), tally);
    return { ...tally };
  }
}
