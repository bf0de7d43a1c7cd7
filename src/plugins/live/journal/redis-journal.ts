import type { RedisConnection } from 'neuron-mvc/plugin';
import { type Content, decode, encode, type Journal, newToken, type Receiver } from './journal.ts';

const PAGE_SIZE = 500;

/** The ids are 0-1, 0-2 and so on, so that a reader can tell when one is missing. */
const APPEND = `
local last = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1]
local number = last and tonumber(string.sub(last[1], 3)) + 1 or 1
redis.call('XADD', KEYS[1], 'MAXLEN', '~', ARGV[1], string.format('0-%d', number), 'entry', ARGV[2])
redis.call('PUBLISH', KEYS[1], '')
`;

/** A journal in one Redis stream. Pub/sub only wakes the readers, so a lost message loses nothing. */
export class RedisJournal implements Journal {
  readonly pollMs = 1000;
  readonly #redis: RedisConnection;
  readonly #key: string;
  readonly #keep: number;
  #receive: Receiver | undefined;
  #last: { readonly id: string; readonly text: string } | undefined;

  constructor(redis: RedisConnection, prefix: string, keep: number) {
    this.#redis = redis;
    this.#key = `${prefix}journal`;
    this.#keep = keep;
  }

  start(receive: Receiver, wake: () => void): Promise<void> {
    this.#receive = receive;
    return this.#redis.subscribe(this.#key, wake);
  }

  async append(content: Content): Promise<void> {
    const text = encode(newToken(), content);
    await this.#redis.run((client) => client.eval(APPEND, 1, this.#key, this.#keep + 1, text));
  }

  async read(): Promise<void> {
    const last = this.#last;
    const rows = await this.#rowsFrom(last?.id ?? '-');
    // The last entry is read again, to see that Redis was not emptied or set back meanwhile.
    if (last && rows[0]?.text !== last.text) {
      this.#last = undefined;
      return this.read();
    }
    this.#last = rows.at(-1);
    const fresh = rows.slice(last ? 1 : 0);
    const entries = fresh.flatMap(({ id, text }) => decode(text, Number(id.slice(2))) ?? []);
    this.#receive?.(entries, last !== undefined);
  }

  /** In pages, because each command must answer within the connection's timeout. */
  async #rowsFrom(start: string): Promise<{ id: string; text: string }[]> {
    const rows: { id: string; text: string }[] = [];
    for (let from = start; rows.length <= this.#keep + PAGE_SIZE; ) {
      const page = await this.#redis.run((client) =>
        client.xrange(this.#key, from, '+', 'COUNT', PAGE_SIZE),
      );
      rows.push(...page.map(([id, [, text = '']]) => ({ id, text })));
      if (page.length < PAGE_SIZE) break;
      from = `0-${Number(rows.at(-1)?.id.slice(2)) + 1}`;
    }
    return rows;
  }
}
