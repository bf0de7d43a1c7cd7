import { resolve } from 'node:path';
import type { Logger } from '../logging/logger.ts';
import {
  addressOf,
  clientFactory,
  describeAddress,
  type RedisAddress,
  type RedisTarget,
} from './client.ts';
import { RedisConnection } from './connection.ts';

export type { RedisConnection };

/** The Redis connections of one application. ioredis is loaded when the first one is opened. */
export class RedisConnections {
  readonly #log: Logger | undefined;
  readonly #basePath: string;
  readonly #connections = new Map<string, Promise<RedisConnection>>();

  /** A relative `redis_tls_ca` lies under `basePath`. */
  constructor(log?: Logger, basePath = '.') {
    this.#log = log;
    this.#basePath = basePath;
  }

  /** Equal settings share a connection. A Redis that is unavailable is logged, and is no error. */
  open(settings: RedisTarget, purpose: string): Promise<RedisConnection> {
    const caFile = settings.redis_tls_ca && resolve(this.#basePath, settings.redis_tls_ca);
    const address = addressOf({ ...settings, redis_tls_ca: caFile });
    this.#log?.debug(`${purpose} uses ${describeAddress(address)}`);
    const identity = JSON.stringify(address);
    const connection = this.#connections.get(identity) ?? this.#connect(address);
    this.#connections.set(identity, connection);
    return connection;
  }

  /** Whether any part of the application has asked for Redis. */
  get inUse(): boolean {
    return this.#connections.size > 0;
  }

  /** Rejects unless every Redis in use answers. */
  async check(): Promise<void> {
    const connections = await Promise.all(this.#connections.values());
    await Promise.all(connections.map((connection) => connection.check()));
  }

  async close(): Promise<void> {
    const connections = [...this.#connections.values()];
    this.#connections.clear();
    await Promise.allSettled(connections.map(async (connection) => (await connection).close()));
  }

  async #connect(address: RedisAddress): Promise<RedisConnection> {
    return RedisConnection.open({
      name: describeAddress(address),
      timeout: address.timeout,
      log: this.#log,
      createClient: await clientFactory(address),
    });
  }
}
