/** Lookups between verdicts: enough that a new view is never judged by its first few. */
const WINDOW = 200;
/** Renders that go uncached after a first bad verdict, and after many in a row. */
const SHORTEST_REST = 10_000;
const LONGEST_REST = 640_000;
/** The share of the time spent on keys that may go to timing renders. */
const PROBE_BUDGET = 0.1;

/**
 * Judges whether caching one view saves more time than it costs. A view that does not pay rests
 * uncached and is then tried again, because traffic changes. Times are in milliseconds.
 */
export class CostBenefit {
  readonly #keyTimes = new RecentTimes();
  readonly #renderTimes = new RecentTimes();
  #window = { lookups: 0, hits: 0, storageTime: 0 };
  #proven = false;
  #probeCredit = 0;
  #restLeft = 0;
  #nextRest = SHORTEST_REST;

  /**
   * What to do with the next render. A `probe` renders past the cache to be timed: a view that
   * always hits would otherwise be known only by its first render, when its code was cold.
   */
  next(): 'cache' | 'probe' | 'rest' {
    if (this.#restLeft > 0) {
      this.#restLeft--;
      return 'rest';
    }
    if (!this.#proven || this.#probeCredit < this.#renderTimes.last) return 'cache';
    this.#probeCredit = 0;
    return 'probe';
  }

  keyed(time: number): void {
    this.#keyTimes.add(time);
    this.#probeCredit += time * PROBE_BUDGET;
  }

  rendered(time: number): void {
    this.#renderTimes.add(time);
  }

  lookedUp(hit: boolean, storageTime = 0): void {
    const window = this.#window;
    if (hit) window.hits++;
    window.storageTime += storageTime;
    if (++window.lookups < WINDOW) return;
    // With no render timed yet, every lookup was a hit on what another process stored.
    const saved = window.hits * (this.#renderTimes.median() ?? Infinity);
    const spent = window.lookups * (this.#keyTimes.median() ?? 0) + window.storageTime;
    this.#proven = saved > spent;
    this.#restLeft = this.#proven ? 0 : this.#nextRest;
    this.#nextRest = this.#proven ? SHORTEST_REST : Math.min(this.#nextRest * 4, LONGEST_REST);
    this.#window = { lookups: 0, hits: 0, storageTime: 0 };
  }
}

const SAMPLES = 15;

/** Read by their median, which a pause for garbage collection does not move. */
class RecentTimes {
  last = 0;
  readonly #times: number[] = [];
  #next = 0;

  add(time: number): void {
    this.last = time;
    this.#times[this.#next] = time;
    this.#next = (this.#next + 1) % SAMPLES;
  }

  median(): number | undefined {
    return this.#times.toSorted((a, b) => a - b)[(this.#times.length - 1) >> 1];
  }
}
