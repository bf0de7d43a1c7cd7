import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Connection, ConnectionSource, Result, RowShape } from './driver.ts';
import { endsTransaction } from './failures.ts';
import { Semaphore } from './semaphore.ts';

export interface BeginOptions {
  /** The statements that begin an outermost transaction. */
  readonly statements: readonly string[];
  readonly timeout: number;
}

/**
 * A transaction, or a savepoint in another. It lends its connection to one caller at a time, and a
 * savepoint is such a caller, so savepoints that start together cannot interleave.
 */
export class OpenTransaction implements ConnectionSource {
  readonly parent: OpenTransaction | undefined;
  readonly connection: Connection;
  readonly onCommit: (() => unknown)[] = [];
  readonly onRollback: (() => void)[] = [];
  /** Run only if the database confirms the rollback: a commit that got no answer may have held. */
  readonly onUndone: (() => Promise<void>)[] = [];
  #state: 'open' | 'committed' | 'rolled back' = 'open';
  #failure: unknown;
  #isDoomed = false;
  readonly #source: ConnectionSource;
  readonly #semaphore: Semaphore;
  readonly #depth: number;
  readonly #lease: Connection;

  private constructor(source: ConnectionSource, connection: Connection, timeout: number) {
    this.parent = source instanceof OpenTransaction ? source : undefined;
    this.connection = connection;
    this.#source = source;
    this.#semaphore = new Semaphore(1, timeout);
    this.#depth = this.parent ? this.parent.#depth + 1 : 0;
    this.#lease = {
      kysely: connection.kysely,
      run: (sql, parameters, shape) => this.#run(sql, parameters, shape),
      release: (broken) => {
        // A savepoint that could not be undone must not be committed with the rest.
        if (broken) this.#isDoomed = true;
        this.#semaphore.release();
      },
    };
  }

  static async begin(source: ConnectionSource, options: BeginOptions): Promise<OpenTransaction> {
    const connection = await source.acquire();
    // The parent may have committed while this waited for its turn.
    const from = source instanceof OpenTransaction ? source.#heir() : source;
    const transaction = new OpenTransaction(from, connection, options.timeout);
    const statements = transaction.parent ? [`savepoint ${transaction.#name}`] : options.statements;
    try {
      for (const statement of statements) await transaction.#send(statement);
      return transaction;
    } catch (error) {
      connection.release();
      throw error;
    }
  }

  /** The transaction that work started in this one belongs to now, if any. */
  get current(): OpenTransaction | undefined {
    return this.#state === 'committed' ? this.parent?.current : this;
  }

  get isOpen(): boolean {
    return this.#state === 'open';
  }

  acquire(): MaybePromise<Connection> {
    return this.#semaphore.acquire()?.then(() => this.#lend()) ?? this.#lend();
  }

  /** Rolls back if it cannot commit. The callbacks of a savepoint pass to its parent. */
  async commit(): Promise<void> {
    let hasPermit = false;
    try {
      await this.#semaphore.acquire();
      hasPermit = true;
      await this.#assertIntact();
      await this.#send(this.parent ? `release savepoint ${this.#name}` : 'commit');
    } catch (error) {
      if (hasPermit) this.#semaphore.release();
      await this.rollback();
      throw error;
    }
    this.#state = 'committed';
    for (const callback of this.onCommit) this.parent?.onCommit.push(callback);
    for (const callback of this.onRollback) this.parent?.onRollback.push(callback);
    for (const callback of this.onUndone) this.parent?.onUndone.push(callback);
    this.connection.release();
    this.#semaphore.release();
  }

  /** Never rejects: a connection that cannot roll back is discarded, which has the same effect. */
  async rollback(): Promise<void> {
    if (this.#state !== 'open') return;
    this.#state = 'rolled back';
    let broken = false;
    try {
      await this.#semaphore.acquire();
      this.#semaphore.release();
      await this.#send(this.parent ? `rollback to savepoint ${this.#name}` : 'rollback');
      if (this.parent) await this.#send(`release savepoint ${this.#name}`);
    } catch {
      broken = true;
    }
    this.connection.release(broken);
    for (const undo of this.onRollback.reverse()) undo();
    for (const cleanUp of broken ? [] : this.onUndone) await cleanUp();
  }

  get #name(): string {
    return `neuron_${this.#depth}`;
  }

  #heir(): ConnectionSource {
    if (this.#state !== 'committed') return this;
    return this.parent ? this.parent.#heir() : this.#source;
  }

  #lend(): MaybePromise<Connection> {
    if (this.#state === 'open') return this.#lease;
    this.#semaphore.release();
    // Work that outlives a rollback would otherwise write its half of what was undone.
    if (this.#state === 'rolled back') throw this.#rolledBack();
    return this.#source.acquire();
  }

  #send(sql: string): MaybePromise<Result> {
    return this.connection.run(sql, [], 'arrays');
  }

  #run(sql: string, parameters: readonly unknown[], shape: RowShape): MaybePromise<Result> {
    if (this.#isDoomed || this.#state !== 'open') throw this.#rolledBack();
    const fail = (error: unknown): never => {
      this.#failure ??= error;
      this.#isDoomed ||= endsTransaction(error);
      throw error;
    };
    try {
      const result = this.connection.run(sql, parameters, shape);
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }

  /** After a failed statement, PostgreSQL answers `commit` by rolling back, with no error. */
  async #assertIntact(): Promise<void> {
    if (this.#isDoomed || this.#state !== 'open') throw this.#rolledBack();
    if (this.#failure === undefined) return;
    try {
      await this.#send('select 1');
    } catch {
      throw this.#rolledBack();
    }
  }

  #rolledBack(): NeuronError {
    const advice = this.#failure
      ? 'A statement in it failed. To carry on after one, wrap it in a nested transaction().'
      : 'Await every query before the transaction ends.';
    return new NeuronError('E_TRANSACTION_ENDED', `The transaction was rolled back. ${advice}`, {
      cause: this.#failure,
    });
  }
}
