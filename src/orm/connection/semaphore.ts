import { ServiceUnavailable } from '../../support/errors/http-error.ts';

/** Lets a fixed number of callers in at once, and the others in order of arrival. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();
  readonly #timeout: number;
  #free: number;

  constructor(permits: number, timeout: number) {
    this.#free = permits;
    this.#timeout = timeout;
  }

  /** Gives a promise only if the caller has to wait. */
  acquire(): Promise<void> | undefined {
    if (this.#free === 0) return this.#wait();
    this.#free--;
    return undefined;
  }

  release(): void {
    if (this.#waiting.size === 0) this.#free++;
    else this.#waiting.values().next().value?.();
  }

  #wait(): Promise<void> {
    return new Promise((resolve, reject) => {
      const enter = (): void => {
        this.#waiting.delete(enter);
        clearTimeout(timer);
        resolve();
      };
      // It keeps the process alive on purpose: a deadlock must end in this error, not in silence.
      const timer = setTimeout(() => {
        this.#waiting.delete(enter);
        reject(noFreeConnection(this.#timeout));
      }, this.#timeout);
      this.#waiting.add(enter);
    });
  }
}

export function noFreeConnection(timeout: number): ServiceUnavailable {
  const message = `No database connection came free in ${timeout / 1000} s (database.timeout). A transaction may have been left open, or be waiting for a query made outside it.`;
  return new ServiceUnavailable(message, { code: 'E_DATABASE_UNAVAILABLE' });
}
