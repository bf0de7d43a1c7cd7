import { resolve } from 'node:path';
import type { LimitSettings } from '../config/sections/limit.ts';
import { codeOf } from '../support/errors/neuron-error.ts';
import type { Logger } from '../support/logging/logger.ts';
import { Outage } from '../support/logging/outage.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import type { Counter, Tally } from './counter.ts';
import { FileCounter } from './file-counter.ts';
import { MemoryCounter } from './memory-counter.ts';

const RETRY_MS = 250;
/** A full disk takes some writes and refuses others, so one success is not yet a recovery. */
const STEADY_MS = 1000;

export interface LimiterOptions {
  readonly basePath: string;
  readonly log?: Logger;
  readonly redis: RedisConnections;
}

/** One `*_limit` section: its counter, and what happens while that is unavailable. */
export class Limiter {
  readonly name: string;
  readonly settings: LimitSettings;
  readonly #counter: Counter;
  readonly #fallback: Counter | undefined;
  readonly #outage: Outage;
  #failedAt = 0;

  static async open(
    name: string,
    settings: LimitSettings,
    options: LimiterOptions,
  ): Promise<Limiter> {
    return new Limiter(name, settings, await openCounter(name, settings, options), options.log);
  }

  private constructor(name: string, settings: LimitSettings, counter: Counter, log?: Logger) {
    this.name = name;
    this.settings = settings;
    this.#counter = counter;
    this.#fallback = settings.on_failure === 'count' ? inMemory(settings) : undefined;
    this.#outage = new Outage(log, `The storage of ${name}`);
  }

  /** Counts a request. Undefined when it cannot be counted, and `on_failure` says to refuse it. */
  count(client: string, now: number = Date.now()): MaybePromise<Tally | undefined> {
    if (this.#outage.ongoing && now < this.#failedAt + RETRY_MS) {
      return this.#fallback?.count(client, now);
    }
    try {
      const tally = this.#counter.count(client, now);
      if (!(tally instanceof Promise)) return this.#succeeded(tally, now);
      return tally.then(
        (ready) => this.#succeeded(ready, now),
        (error: unknown) => this.#failed(error, client),
      );
    } catch (error) {
      return this.#failed(error, client);
    }
  }

  async close(): Promise<void> {
    await this.#counter.close?.();
  }

  #succeeded(tally: Tally, now: number): Tally {
    if (this.#outage.ongoing && now > this.#failedAt + STEADY_MS) this.#outage.end();
    return tally;
  }

  #failed(error: unknown, client: string): MaybePromise<Tally | undefined> {
    const now = Date.now();
    // A Redis connection announces its own loss, and fails at once until it is back.
    if (codeOf(error) !== 'E_REDIS_UNAVAILABLE') {
      this.#failedAt = now;
      this.#outage.begin(error);
    }
    return this.#fallback?.count(client, now);
  }
}

async function openCounter(
  name: string,
  settings: LimitSettings,
  options: LimiterOptions,
): Promise<Counter> {
  if (settings.storage === 'memory') return inMemory(settings);
  if (settings.storage === 'file') {
    return new FileCounter(resolve(options.basePath, settings.file_path), name, settings);
  }
  const { RedisCounter } = await import('./redis-counter.ts');
  return new RedisCounter(await options.redis.open(settings, name), name, settings);
}

function inMemory(settings: LimitSettings): Counter {
  return new MemoryCounter(settings.window * 1000, settings.max_clients);
}
