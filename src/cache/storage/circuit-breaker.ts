import { performance } from 'node:perf_hooks';
import { startDeadline } from '../../support/deadline.ts';
import { codeOf } from '../../support/errors/neuron-error.ts';
import type { Logger } from '../../support/logging/logger.ts';
import { Outage } from '../../support/logging/outage.ts';
import type { CacheStorage } from './storage.ts';

/** How long a request waits for the storage; up to five times that while this process is busy. */
const TIMEOUT_MS = 400;
const BUSY_EXTENSIONS = 4;
const COLLECTION_GAP_MS = 60_000;
const PROBE_KEY = 'probe';

/** Stands between requests and a storage, so that one that fails or hangs costs them nothing. */
export class CircuitBreaker {
  readonly #storage: CacheStorage;
  readonly #outage: Outage;
  #overdue = 0;
  #failures = 0;
  #refusedSize = 0;
  #collectAt = 0;

  constructor(storage: CacheStorage, log: Logger | undefined, name: string) {
    this.#storage = storage;
    this.#outage = new Outage(log, name);
  }

  /** It has failed, and has not recovered yet. */
  get lost(): boolean {
    return this.#outage.ongoing;
  }

  /** It is neither lost nor keeping someone waiting. */
  get usable(): boolean {
    return !this.#outage.ongoing && this.#overdue === 0;
  }

  /** For a request: undefined if the storage is unusable, fails, or takes too long. */
  async ask<T>(work: () => Promise<T>): Promise<T | undefined> {
    return this.usable ? this.waitBriefly(this.attempt(work)) : undefined;
  }

  /** Undefined if the work fails, which marks the storage as lost. */
  async attempt<T>(work: () => Promise<T>, bytesToWrite = 0): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.#failures++;
      this.#refusedSize = Math.max(this.#refusedSize, bytesToWrite);
      // A Redis connection announces its own loss.
      this.#outage.begin(codeOf(error) === 'E_REDIS_UNAVAILABLE' ? undefined : error);
      return undefined;
    }
  }

  /** Stops waiting for an attempt that is overdue. Until that ends, nobody else starts to wait. */
  waitBriefly<T>(attempt: Promise<T | undefined>): Promise<T | undefined> {
    if (this.#overdue > 0) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const cancel = startTimeout(() => {
        this.#overdue++;
        void attempt.then(() => this.#overdue--);
        resolve(undefined);
      });
      void attempt.then(resolve).then(cancel);
    });
  }

  /** Rejects if the storage has become read-only. */
  async checkWritable(): Promise<void> {
    await this.#storage.delete(PROBE_KEY);
  }

  /** Ends the outage if the storage takes a write as large as it refused, and `repair` works. */
  async recover(repair: () => Promise<void>): Promise<void> {
    const failures = this.#failures;
    await this.attempt(async () => {
      // No write starts a collection now, and expired entries may be what fills the disk.
      if (Date.now() >= this.#collectAt) {
        this.#collectAt = Date.now() + COLLECTION_GAP_MS;
        await this.#storage.gc();
      }
      await this.#storage.write(PROBE_KEY, Buffer.alloc(this.#refusedSize), 60);
      await this.#storage.delete(PROBE_KEY);
      await repair();
    });
    if (this.#failures !== failures) return;
    this.#refusedSize = 0;
    this.#outage.end();
  }
}

/** In a burst of requests it is the process that is slow, and that is when the cache is needed most. */
function startTimeout(expire: () => void): () => void {
  const idleBefore = performance.eventLoopUtilization().idle;
  let extensions = 0;
  const check = (): void => {
    const idle = performance.eventLoopUtilization().idle - idleBefore;
    if (idle > TIMEOUT_MS * 0.75 || extensions++ === BUSY_EXTENSIONS) expire();
    else cancel = startDeadline(TIMEOUT_MS, check);
  };
  let cancel = startDeadline(TIMEOUT_MS, check);
  return () => cancel();
}
