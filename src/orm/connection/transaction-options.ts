import { setTimeout as sleep } from 'node:timers/promises';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { unknownOption } from '../../support/errors/suggest.ts';
import { isWorthRetrying } from './failures.ts';

const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const;
const MAX_RETRIES = 100;
const MAX_PAUSE_MS = 1000;

export type IsolationLevel = (typeof LEVELS)[number];

export interface TransactionOptions {
  /** By default the server's own. SQLite is always serializable. */
  readonly isolationLevel?: IsolationLevel;
  /** How often to run the work again after a deadlock or a serialization failure. By default 0. */
  readonly retries?: number;
}

export function checkOptions(
  options: TransactionOptions,
  known: readonly (keyof TransactionOptions)[],
): void {
  const { isolationLevel, retries = 0 } = options;
  const unknown = unknownOption(options, known);
  if (unknown) throw invalidTransaction(`This transaction has ${unknown}`);
  if (isolationLevel !== undefined && !LEVELS.includes(isolationLevel))
    throw invalidTransaction(`isolationLevel must be one of ${LEVELS.join(', ')}.`);
  if (!Number.isInteger(retries) || retries < 0 || retries > MAX_RETRIES)
    throw invalidTransaction(`retries must be a whole number from 0 to ${MAX_RETRIES}.`);
}

export function invalidTransaction(message: string): NeuronError {
  return new NeuronError('E_INVALID_QUERY', message);
}

export async function withRetries<T>(retries: number, attempt: () => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries >= retries || !isWorthRetrying(error)) throw error;
    }
    // At random, so that the rivals do not meet again.
    await sleep(Math.random() * Math.min(MAX_PAUSE_MS, 10 * 2 ** tries));
  }
}
