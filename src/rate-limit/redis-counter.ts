import { hash } from 'node:crypto';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import type { LimitSettings } from '../config/sections/limit.ts';
import type { RedisClient } from '../support/redis/client.ts';
import type { RedisConnection } from '../support/redis/connections.ts';
import type { Counter, Tally } from './counter.ts';

const FORMAT = 'v1';

/** Counts in Redis, where one script raises a counter and gives it its expiry. */
export class RedisCounter implements Counter {
  readonly #redis: RedisConnection;
  readonly #keyPrefix: string;
  readonly #settings: LimitSettings;
  /** A connection has a new client after each outage. */
  readonly #limiters = new WeakMap<RedisClient, RateLimiterRedis>();

  constructor(redis: RedisConnection, name: string, settings: LimitSettings) {
    this.#redis = redis;
    this.#keyPrefix = `${settings.redis_prefix}${FORMAT}:${name}:${settings.window}`;
    this.#settings = settings;
  }

  async count(client: string): Promise<Tally> {
    // The client may be known by a token, which does not belong in a key.
    const key = hash('sha256', client).slice(0, 32);
    // `penalty` counts as `consume` does, without rejecting when the count is over.
    const result = await this.#redis.run((redis) => this.#limiterOn(redis).penalty(key));
    return { count: result.consumedPoints, resetAt: Date.now() + result.msBeforeNext };
  }

  #limiterOn(storeClient: RedisClient): RateLimiterRedis {
    const { requests: points, window: duration } = this.#settings;
    const limiter =
      this.#limiters.get(storeClient) ??
      new RateLimiterRedis({ storeClient, keyPrefix: this.#keyPrefix, points, duration });
    this.#limiters.set(storeClient, limiter);
    return limiter;
  }
}
