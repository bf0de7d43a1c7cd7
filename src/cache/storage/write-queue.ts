import { storageKeyOf } from '../entry.ts';
import type { CircuitBreaker } from './circuit-breaker.ts';
import type { CacheStorage } from './storage.ts';

const MAX_WRITES = 1000;
const MAX_BYTES = 8 * 1024 * 1024;

interface Write {
  readonly bytes: Buffer;
  readonly expiresAt: number;
}

/** Writes to the storage one at a time, off the request's path. When it falls behind, it drops writes. */
export class WriteQueue {
  readonly #storage: CacheStorage;
  readonly #breaker: CircuitBreaker;
  readonly #afterWrite: () => void;
  readonly #writes = new Map<string, Write>();
  #bytes = 0;
  #draining: Promise<void> | undefined;

  constructor(storage: CacheStorage, breaker: CircuitBreaker, afterWrite: () => void) {
    this.#storage = storage;
    this.#breaker = breaker;
    this.#afterWrite = afterWrite;
  }

  add(key: string, write: Write): void {
    this.#remove(key);
    if (this.#breaker.lost || this.#writes.size >= MAX_WRITES || this.#bytes >= MAX_BYTES) return;
    this.#writes.set(key, write);
    this.#bytes += write.bytes.length;
    this.#draining ??= this.#drain();
  }

  /** What is on its way to the storage under this key. */
  pending(key: string): Buffer | undefined {
    return this.#writes.get(key)?.bytes;
  }

  async flush(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    await new Promise(setImmediate);
    for (const [key, write] of this.#writes) {
      const ttl = (write.expiresAt - Date.now()) / 1000;
      if (ttl > 0 && !this.#breaker.lost) {
        const send = () => this.#storage.write(storageKeyOf(key), write.bytes, ttl);
        await this.#breaker.attempt(send, write.bytes.length);
        this.#afterWrite();
      }
      if (this.#writes.get(key) === write) this.#remove(key);
    }
    this.#draining = undefined;
  }

  #remove(key: string): void {
    this.#bytes -= this.#writes.get(key)?.bytes.length ?? 0;
    this.#writes.delete(key);
  }
}
