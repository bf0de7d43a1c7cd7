import { AsyncLocalStorage } from 'node:async_hooks';
import { AfterTransaction, BeforeTransaction } from '../../events/database-events.ts';
import { ServiceUnavailable } from '../../support/errors/http-error.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { runWith } from './current.ts';
import type { Engine } from './engine.ts';
import { beginOptions } from './kysely-bridge.ts';
import { OpenTransaction } from './open-transaction.ts';
import {
  checkOptions,
  type IsolationLevel,
  invalidTransaction,
  type TransactionOptions,
  withRetries,
} from './transaction-options.ts';
import { unavailableOr } from './translate.ts';

/** A transaction that is ended by hand. */
export interface Transaction {
  /** The queries that `work` makes belong to this transaction. No others do. */
  run<T>(work: () => T): T;
  commit(): Promise<void>;
  /** Does nothing once the transaction has ended, so it can stand in a `finally`. */
  rollback(): Promise<void>;
}

interface Beginning {
  readonly isManual: boolean;
  readonly isolationLevel: IsolationLevel | undefined;
}

/** The transactions of one database, and which of them the running code is in. */
export class Transactions {
  readonly #engine: Engine;
  readonly #context = new AsyncLocalStorage<OpenTransaction | undefined>();
  readonly #outermost = new Map<OpenTransaction, Beginning>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get current(): OpenTransaction | undefined {
    return this.#context.getStore()?.current;
  }

  async run<T>(work: () => MaybePromise<T>, options: TransactionOptions = {}): Promise<T> {
    checkOptions(options, ['isolationLevel', 'retries']);
    // A conflict spoils the whole transaction, so only the outermost can try again.
    const retries = this.current ? 0 : (options.retries ?? 0);
    return withRetries(retries, () => this.#runOnce(work, options.isolationLevel));
  }

  async begin(options: TransactionOptions = {}): Promise<Transaction> {
    checkOptions(options, ['isolationLevel']);
    return this.#begin({ isManual: true, isolationLevel: options.isolationLevel });
  }

  /** Throws the error of a query that waited in vain for SQLite, naming the cause if it is known. */
  explainWait(cause: unknown): never {
    if (![...this.#outermost.values()].some(({ isManual }) => isManual)) throw cause;
    const message = `This query was made outside run(), while a transaction from beginTransaction() held SQLite's only connection for ${this.#engine.timeout / 1000} s. Make it inside that transaction's run(() => …), or call commit() or rollback() first.`;
    throw new ServiceUnavailable(message, { code: 'E_DATABASE_UNAVAILABLE', cause });
  }

  async #runOnce<T>(work: () => MaybePromise<T>, isolationLevel?: IsolationLevel): Promise<T> {
    const transaction = await this.#begin({ isManual: false, isolationLevel });
    try {
      const result = await transaction.run(work);
      await transaction.commit();
      return result;
    } finally {
      await transaction.rollback();
    }
  }

  async #begin(beginning: Beginning): Promise<Transaction> {
    const engine = this.#engine;
    const { isolationLevel } = beginning;
    if (isolationLevel) this.#checkNested(isolationLevel);
    if (!this.current && engine.events.wants(BeforeTransaction)) {
      void engine.events.emit(new BeforeTransaction());
    }
    const how = beginOptions(engine, { isolationLevel });
    const open = await OpenTransaction.begin(engine.source(), how).catch(rethrow);
    if (!open.parent) this.#outermost.set(open, beginning);
    let hasEnded = false;
    const end = async (committed: boolean): Promise<void> => {
      if (hasEnded && !committed) return;
      if (hasEnded)
        throw new NeuronError('E_TRANSACTION_ENDED', 'The transaction has ended already.');
      hasEnded = true;
      try {
        await (committed ? open.commit().catch(rethrow) : open.rollback());
      } finally {
        if (this.#outermost.delete(open)) await this.#announce(open);
      }
    };
    return {
      run: (work) => runWith(engine, () => this.#context.run(open, work)),
      commit: () => end(true),
      rollback: () => end(false),
    };
  }

  /** An open transaction would keep a pool from closing. */
  async close(): Promise<void> {
    await Promise.all([...this.#outermost.keys()].map((open) => open.rollback()));
  }

  #checkNested(level: IsolationLevel): void {
    let outermost = this.current;
    while (outermost?.parent) outermost = outermost.parent;
    if (!outermost || this.#outermost.get(outermost)?.isolationLevel === level) return;
    throw invalidTransaction(
      `A nested transaction cannot change the isolation level. Give the outermost one { isolationLevel: '${level}' }.`,
    );
  }

  #announce(ended: OpenTransaction): Promise<void> {
    const { events, log } = this.#engine;
    const committed = ended.current === undefined;
    const announce = async (): Promise<void> => {
      if (events.wants(AfterTransaction)) void events.emit(new AfterTransaction(committed));
      for (const callback of committed ? ended.onCommit : []) {
        try {
          await callback();
        } catch (err) {
          // The data is committed. To reject would tell the caller to do it all again.
          log.error({ err }, 'An afterCommit callback failed.');
        }
      }
    };
    return runWith(this.#engine, () => this.#context.run(undefined, announce));
  }
}

function rethrow(error: unknown): never {
  throw unavailableOr(error);
}
