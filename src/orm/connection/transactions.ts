import { AsyncLocalStorage } from 'node:async_hooks';
import { AfterTransaction, BeforeTransaction } from '../../events/database-events.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { runWith } from './current.ts';
import type { Engine } from './engine.ts';
import { beginOptions } from './kysely-bridge.ts';
import { OpenTransaction } from './open-transaction.ts';
import { unavailableOr } from './translate.ts';

/** A transaction that is ended by hand. */
export interface Transaction {
  /** The queries that `work` makes belong to this transaction. No others do. */
  run<T>(work: () => T): T;
  commit(): Promise<void>;
  /** Does nothing once the transaction has ended, so it can stand in a `finally`. */
  rollback(): Promise<void>;
}

/** The transactions of one database, and which of them the running code is in. */
export class Transactions {
  readonly #engine: Engine;
  readonly #context = new AsyncLocalStorage<OpenTransaction | undefined>();
  readonly #outermost = new Set<OpenTransaction>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get current(): OpenTransaction | undefined {
    return this.#context.getStore()?.current;
  }

  async run<T>(work: () => MaybePromise<T>): Promise<T> {
    const transaction = await this.begin();
    try {
      const result = await transaction.run(work);
      await transaction.commit();
      return result;
    } finally {
      await transaction.rollback();
    }
  }

  async begin(): Promise<Transaction> {
    const engine = this.#engine;
    if (!this.current && engine.events.wants(BeforeTransaction)) {
      void engine.events.emit(new BeforeTransaction());
    }
    const open = await OpenTransaction.begin(engine.source(), beginOptions(engine)).catch(rethrow);
    if (!open.parent) this.#outermost.add(open);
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
    await Promise.all([...this.#outermost].map((open) => open.rollback()));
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
