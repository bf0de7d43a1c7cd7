/** How many unknown keys get in at once, and how many more each second. */
const BURST = 1000;
const PER_SECOND = 10;
const SLOTS = 1 << 18;

/**
 * Keeps a flood of distinct URLs, such as a crawler's, from costing a lookup and a write each and
 * pushing out the pages in demand. In a flood, a key gets in the second time that it is seen.
 */
export class Doorkeeper {
  readonly #seen = new Uint16Array(SLOTS);
  #allowance = BURST;
  #refilledAt = 0;

  admits(key: string, now: number): boolean {
    const print = fingerprintOf(key);
    const slot = (print >>> 14) % SLOTS;
    const mark = (print & 0xffff) | 0x8000;
    if (this.#seen[slot] === mark) return true;
    this.#seen[slot] = mark;

    const refill = (Math.max(0, now - this.#refilledAt) / 1000) * PER_SECOND;
    this.#allowance = Math.min(BURST, this.#allowance + refill);
    this.#refilledAt = now;
    if (this.#allowance < 1) return false;
    this.#allowance--;
    return true;
  }
}

/** FNV-1a. A collision only lets a page in early. */
function fingerprintOf(key: string): number {
  let print = 0x811c9dc5;
  for (let index = 0; index < key.length; index++) {
    print = Math.imul(print ^ key.charCodeAt(index), 0x01000193);
  }
  // The last character would otherwise hardly reach the high bits, which choose the slot.
  return Math.imul(print ^ (print >>> 16), 0x85ebca6b);
}
