import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { EventSink } from '../../support/event-sink.ts';
import type { Logger } from '../../support/logging/logger.ts';
import { andThen } from '../../support/maybe-promise.ts';
import type { DialectName } from '../columns/column.ts';
import type { Definition } from '../model/definition.ts';
import { Runner } from '../sql/runner.ts';
import { unregister } from './current.ts';
import { type ConnectionSource, type Driver, runOnce, type UntypedKysely } from './driver.ts';
import { createKysely } from './kysely-bridge.ts';
import { type ExecutedQuery, type Observer, observed } from './observed.ts';
import { Transactions } from './transactions.ts';

export interface EngineOptions {
  readonly dialect: DialectName;
  readonly driver: Driver;
  readonly timeout: number;
  readonly events: EventSink;
  readonly log: Pick<Logger, 'warn' | 'error'>;
  /** The application's own Kysely, if the driver borrows it. */
  readonly borrowed: UntypedKysely | undefined;
  /** Those of the application that opened it. */
  readonly models?: readonly Definition[];
}

/** The inside of a `Database`: what models run their statements on. */
export class Engine {
  readonly dialect: DialectName;
  readonly timeout: number;
  readonly events: EventSink;
  readonly log: EngineOptions['log'];
  readonly borrowed: UntypedKysely | undefined;
  readonly models: readonly Definition[];
  readonly kysely: UntypedKysely;
  readonly transactions = new Transactions(this);
  readonly runner = new Runner(this);
  readonly observers = new Set<Observer>();
  /** Whether an insert can give back its keys. MariaDB's can, and MySQL's cannot. */
  hasReturning = true;
  readonly #driver: Driver;
  readonly #pool: ConnectionSource = { acquire: () => this.#acquire() };
  #closing: Promise<void> | undefined;

  constructor(options: EngineOptions) {
    this.dialect = options.dialect;
    this.timeout = options.timeout;
    this.events = options.events;
    this.log = options.log;
    this.borrowed = options.borrowed;
    this.models = options.models ?? [];
    this.#driver = options.driver;
    this.kysely = createKysely(this);
  }

  /** The current transaction, or else the pool. */
  source(): ConnectionSource {
    return this.transactions.current ?? this.#pool;
  }

  /** Proves the connection, and learns what the server can do. */
  async detectCapabilities(): Promise<void> {
    const sql = this.dialect === 'mysql' ? 'select version()' : 'select 1';
    const { rows } = await runOnce(this.#pool, sql, [], 'arrays');
    this.hasReturning = this.dialect !== 'mysql' || /mariadb/i.test(String(rows[0]));
  }

  listen(channel: string, listener: (payload: string) => void): () => Promise<void> {
    return this.#driver.listen?.(channel, listener) ?? (async () => {});
  }

  close(): Promise<void> {
    unregister(this);
    this.#closing ??= this.transactions.close().then(() => this.#driver.close());
    return this.#closing;
  }

  #acquire(): ReturnType<Driver['acquire']> {
    if (this.#closing) throw new NeuronError('E_NO_DATABASE', 'The database has been closed.');
    let connection = this.#driver.acquire();
    if (this.dialect === 'sqlite' && connection instanceof Promise)
      connection = connection.catch((error) => this.transactions.explainWait(error));
    if (this.observers.size === 0) return connection;
    return andThen(connection, (held) => observed(held, (query) => this.#report(query)));
  }

  #report(query: ExecutedQuery): void {
    for (const observer of this.observers) {
      try {
        observer(query);
      } catch (err) {
        this.log.error({ err }, 'An onQuery listener failed.');
      }
    }
  }
}
