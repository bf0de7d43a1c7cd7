import { getRandomValues } from 'node:crypto';
import type { Counter, Tally } from './counter.ts';

/** A client may sit in any slot of one bucket. With half of all slots in use, few buckets are full. */
const BUCKET_SLOTS = 32;

/**
 * Counts in a table of fixed size, in which a client is a 64-bit fingerprint. A flood of addresses
 * thus leaves no garbage, and pushes out only the clients with the fewest requests. The memory store
 * of rate-limiter-flexible would keep a timer for each client, with no bound on their number.
 */
export class MemoryCounter implements Counter {
  readonly #windowMs: number;
  readonly #buckets: number;
  /** Random, so that nobody can work out a name that shares another's counter. */
  readonly #seeds = getRandomValues(new Int32Array(4));
  readonly #highs: Int32Array;
  readonly #lows: Int32Array;
  readonly #counts: Float64Array;
  readonly #resets: Float64Array;

  constructor(windowMs: number, maxClients: number) {
    this.#windowMs = windowMs;
    this.#buckets = Math.ceil((maxClients * 2) / BUCKET_SLOTS);
    const slots = this.#buckets * BUCKET_SLOTS;
    this.#highs = new Int32Array(slots);
    this.#lows = new Int32Array(slots);
    this.#counts = new Float64Array(slots);
    this.#resets = new Float64Array(slots);
  }

  count(client: string, now: number): Tally {
    const high = fingerprint(client, this.#seeds[0], this.#seeds[1]);
    const low = fingerprint(client, this.#seeds[2], this.#seeds[3]);
    const first = ((high >>> 0) % this.#buckets) * BUCKET_SLOTS;
    let slot = this.#find(first, high, low);
    if (slot < 0 || this.#countIn(slot, now) === 0) {
      if (slot < 0) slot = this.#quietest(first, now);
      this.#highs[slot] = high;
      this.#lows[slot] = low;
      this.#counts[slot] = 0;
      this.#resets[slot] = now + this.#windowMs;
    }
    const count = this.#countIn(slot, now) + 1;
    this.#counts[slot] = count;
    return { count, resetAt: this.#resets[slot] ?? now };
  }

  #find(first: number, high: number, low: number): number {
    for (let slot = first; slot < first + BUCKET_SLOTS; slot++) {
      if (this.#lows[slot] === low && this.#highs[slot] === high) return slot;
    }
    return -1;
  }

  /** Among equals, the one whose window ends first, so that a newcomer is not the next to go. */
  #quietest(first: number, now: number): number {
    let chosen = first;
    for (let slot = first + 1; slot < first + BUCKET_SLOTS; slot++) {
      const surplus = this.#countIn(slot, now) - this.#countIn(chosen, now);
      if ((surplus || (this.#resets[slot] ?? 0) - (this.#resets[chosen] ?? 0)) < 0) chosen = slot;
    }
    return chosen;
  }

  #countIn(slot: number, now: number): number {
    return (this.#resets[slot] ?? 0) > now ? (this.#counts[slot] ?? 0) : 0;
  }
}

function fingerprint(text: string, start = 0, multiplier = 0): number {
  let state = start ^ text.length;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 15), multiplier | 1);
    state ^= state >>> 13;
  }
  return state;
}
