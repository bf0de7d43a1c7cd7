import { keepAmbient } from '../support/ambient.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import { currentEngine, findEngine } from './connection/current.ts';
import type { TransactionOptions } from './connection/transaction-options.ts';
import type { Transaction } from './connection/transactions.ts';

/**
 * Commits what `work` does, or rolls it back if it throws. Inside another, it is a savepoint.
 *
 * ```ts
 * await transaction(async () => {
 *   await from.decrement('balance', 10);
 *   await to.increment('balance', 10);
 * });
 * ```
 */
export async function transaction<T>(
  work: () => MaybePromise<T>,
  options?: TransactionOptions,
): Promise<T> {
  return currentEngine().transactions.run(work, options);
}

/** Begins a transaction that is ended by hand. Queries join it through its `run`. */
export async function beginTransaction(
  options?: Omit<TransactionOptions, 'retries'>,
): Promise<Transaction> {
  return currentEngine().transactions.begin(options);
}

export function inTransaction(): boolean {
  return findEngine()?.transactions.current?.isOpen ?? false;
}

/** Runs `callback` once the outermost transaction has committed; outside one, now. */
export async function afterCommit(callback: () => unknown): Promise<void> {
  const current = findEngine()?.transactions.current;
  if (current) current.onCommit.push(keepAmbient(callback));
  else await callback();
}
