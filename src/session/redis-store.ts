import { hash, randomBytes } from 'node:crypto';
import { ServiceUnavailable } from '../support/errors/http-error.ts';
import { messageOf } from '../support/errors/neuron-error.ts';
import type { RedisClient } from '../support/redis/client.ts';
import type { RedisConnection } from '../support/redis/connections.ts';
import type { SessionStore, StoredText } from './store.ts';

const ID = /^[\w-]{43}$/;

/** Keeps the session in Redis, and a random id in the cookie. */
export class RedisStore implements SessionStore {
  readonly #redis: RedisConnection;
  readonly #prefix: string;

  constructor(redis: RedisConnection, prefix: string) {
    this.#redis = redis;
    this.#prefix = prefix;
  }

  async read(id: string): Promise<StoredText | undefined> {
    const text = ID.test(id) ? await this.#run((client) => client.get(this.#key(id))) : null;
    return text === null ? undefined : { text, outdated: false };
  }

  async write(text: string, ttl: number, continues?: string): Promise<string | undefined> {
    const id = continues ?? randomBytes(32).toString('base64url');
    const key = this.#key(id);
    // XX keeps a slow request from bringing back a session that was signed out meanwhile.
    const written = await this.#run((client) =>
      continues ? client.set(key, text, 'EX', ttl, 'XX') : client.set(key, text, 'EX', ttl),
    );
    return written ? id : undefined;
  }

  async remove(id: string): Promise<void> {
    await this.#run((client) => client.del(this.#key(id)));
  }

  /** Hashed, so that a list of the keys is no list of cookies. */
  #key(id: string): string {
    return this.#prefix + hash('sha256', id, 'base64url');
  }

  #run<T>(commands: (client: RedisClient) => Promise<T>): Promise<T> {
    return this.#redis.run(commands).catch((cause: unknown) => {
      throw new ServiceUnavailable(`The session is out of reach. ${messageOf(cause)}`, {
        code: 'E_SESSION_UNAVAILABLE',
        headers: { 'retry-after': '1' },
        cause,
      });
    });
  }
}
