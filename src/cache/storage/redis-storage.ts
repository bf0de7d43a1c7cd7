import { messageOf } from '../../support/errors/neuron-error.ts';
import { mastersOf } from '../../support/redis/client.ts';
import type { RedisConnection } from '../../support/redis/connections.ts';
import { contentFor, digestOf, HEAD_LENGTH, seal, sealedAt, unseal } from './envelope.ts';
import { type Occupant, SizeLimit } from './size-limit.ts';
import { type CacheStorage, checkWrite, type StoredItem } from './storage.ts';

const DIGEST_PATTERN = '[0-9a-f]'.repeat(64);

/** One Redis string for each key. Every command names one key, so it works on a Cluster. */
export class RedisStorage implements CacheStorage {
  readonly #redis: RedisConnection;
  readonly #prefix: string;
  readonly #limit: SizeLimit;

  constructor(redis: RedisConnection, prefix: string, maxSize: number) {
    this.#redis = redis;
    this.#prefix = prefix;
    this.#limit = new SizeLimit(maxSize, {
      survey: () => this.#survey(),
      remove: (name) => this.#remove(name),
    });
  }

  async read(key: string): Promise<Buffer | undefined> {
    return contentFor(key, await this.#read(this.#nameOf(key)));
  }

  async write(key: string, content: Buffer, ttl: number): Promise<void> {
    checkWrite(content, ttl);
    const bytes = seal(key, content, ttl);
    if (!(await this.#limit.admit(bytes.length))) return;
    const lifetime = Math.max(1, Math.ceil(ttl * 1000));
    await this.#redis.run((client) => client.set(this.#nameOf(key), bytes, 'PX', lifetime));
  }

  async exists(key: string): Promise<boolean> {
    return (await this.read(key)) !== undefined;
  }

  async isExpired(key: string): Promise<boolean> {
    return !(await this.exists(key));
  }

  delete(key: string): Promise<boolean> {
    return this.#remove(this.#nameOf(key));
  }

  async clear(): Promise<void> {
    for await (const names of this.#scan()) await Promise.all(names.map((n) => this.#remove(n)));
  }

  /** Redis drops expired keys by itself. */
  async gc(): Promise<number> {
    await this.#redis.run((client) => client.ping());
    return 0;
  }

  async *list(): AsyncIterable<StoredItem> {
    for await (const names of this.#scan()) {
      for (const bytes of await Promise.all(names.map((name) => this.#read(name)))) {
        const item = bytes && unseal(bytes);
        if (item) yield item;
      }
    }
  }

  #nameOf(key: string): string {
    return this.#prefix + digestOf(key);
  }

  #read(name: string): Promise<Buffer | null> {
    return this.#redis.run((client) => client.getBuffer(name)).catch(ignoreForeign);
  }

  async #remove(name: string): Promise<boolean> {
    return (await this.#redis.run((client) => client.unlink(name))) > 0;
  }

  /** Matches whole names, so that the prefix `app_` leaves the keys of `app_two_` alone. */
  async *#scan(): AsyncIterable<string[]> {
    const pattern = this.#prefix.replace(/[\\*?[\]]/g, '\\$&') + DIGEST_PATTERN;
    const seen = new Set<string>();
    for (const master of await this.#redis.run(async (client) => mastersOf(client))) {
      let cursor = '0';
      do {
        const step = () => master.scan(cursor, 'MATCH', pattern, 'COUNT', 250);
        const [next, names] = await this.#redis.run(step);
        cursor = next;
        // SCAN may give a name twice.
        yield names.filter((name) => !seen.has(name) && seen.add(name));
      } while (cursor !== '0');
    }
  }

  async #survey(): Promise<Occupant[]> {
    const measure = async (name: string): Promise<Occupant> => {
      const [size, head] = (await this.#redis
        .run((client) => Promise.all([client.strlen(name), client.getrange(name, 0, HEAD_LENGTH)]))
        .catch(ignoreForeign)) ?? [0, ''];
      return { name, size, writtenAt: sealedAt(head), expired: false };
    };
    const occupants: Occupant[] = [];
    for await (const names of this.#scan())
      occupants.push(...(await Promise.all(names.map(measure))));
    return occupants;
  }
}

function ignoreForeign(error: unknown): null {
  if (messageOf(error).startsWith('WRONGTYPE')) return null;
  throw error;
}
