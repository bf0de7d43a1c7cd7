import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { DialectName } from '../columns/column.ts';
import { isOnlyOne, runWith } from './current.ts';
import { runOnce, type UntypedKysely } from './driver.ts';
import type { Engine } from './engine.ts';
import type { ExecutedQuery } from './observed.ts';
import type { TransactionOptions } from './transaction-options.ts';

const databases = new WeakMap<Engine, Database>();

/** The engine of a migration or a seed borrows a connection, and counts as the database that lent it. */
export function belongTo(engine: Engine, database: Database): void {
  databases.set(engine, database);
}

export function databaseOn(engine: Engine): Database {
  return databases.get(engine) ?? new Database(engine);
}

/** An open database. */
export class Database {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
    if (!databases.has(engine)) databases.set(engine, this);
  }

  get dialect(): DialectName {
    return this.#engine.dialect;
  }

  /** For what models do not cover. Inside `transaction()`, its queries join the transaction. */
  get kysely(): UntypedKysely {
    const { transactions, borrowed, kysely } = this.#engine;
    return transactions.current?.connection.kysely ?? borrowed ?? kysely;
  }

  /** Makes this the database of the models in `work`. It matters only when several are open. */
  scope<T>(work: () => T): T {
    return isOnlyOne(this.#engine) ? work() : runWith(this.#engine, work);
  }

  /** `transaction()` on this database, whichever is the default. */
  transaction<T>(work: () => MaybePromise<T>, options?: TransactionOptions): Promise<T> {
    return this.#engine.transactions.run(work, options);
  }

  /**
   * Reports each statement, until the function that it returns is called. Transactions that have
   * begun already are not reported.
   *
   * ```ts
   * const stop = database.onQuery(({ sql, duration }) => console.log(duration, sql));
   * ```
   */
  onQuery(listener: (query: ExecutedQuery) => void): () => void {
    this.#engine.observers.add(listener);
    return () => void this.#engine.observers.delete(listener);
  }

  /**
   * Hears PostgreSQL's `notify` on a connection of its own, until the function that it returns is
   * called. What is sent during an outage is lost. On other databases, and on a Kysely that was
   * given, it hears nothing.
   */
  listen(channel: string, listener: (payload: string) => void): () => Promise<void> {
    return this.#engine.listen(channel, listener);
  }

  /** Rejects unless the database answers. */
  async ping(): Promise<void> {
    await runOnce(this.#engine.source(), 'select 1', [], 'arrays');
  }

  /** Rolls back the transactions that are still open. A Kysely that was given stays open. */
  close(): Promise<void> {
    return this.#engine.close();
  }
}
