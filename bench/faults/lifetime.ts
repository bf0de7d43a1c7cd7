import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 50;

/** Ends the run at a signal, an uncaught error or its time limit, and undoes what it set up. */
export class Lifetime {
  readonly #ending = new AbortController();
  readonly #cleanups: (() => unknown)[] = [];

  constructor(seconds: number) {
    setMaxListeners(0, this.#ending.signal);
    const end = (reason: unknown): void => this.#ending.abort(reason);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => end(new Error(`Stopped by ${signal}.`)));
    }
    process.on('uncaughtException', end);
    setTimeout(() => end(new Error(`The run took over ${seconds} s.`)), seconds * 1000).unref();
  }

  defer(cleanup: () => unknown): void {
    this.#cleanups.unshift(cleanup);
  }

  async pause(ms: number): Promise<void> {
    const { signal } = this.#ending;
    await sleep(ms, undefined, { signal }).catch(() => signal.throwIfAborted());
  }

  /** Whether the condition came true in time. */
  async until(condition: () => boolean | Promise<boolean>, ms: number): Promise<boolean> {
    const deadline = performance.now() + ms;
    while (!(await condition())) {
      if (performance.now() > deadline) return false;
      await this.pause(POLL_MS);
    }
    return true;
  }

  /** Last things first. One that fails does not hold up the rest. */
  async close(): Promise<void> {
    this.#ending.abort(new Error('The run is over.'));
    for (const cleanup of this.#cleanups) {
      try {
        await cleanup();
      } catch (error) {
        console.error(error);
        process.exitCode = 1;
      }
    }
  }
}
