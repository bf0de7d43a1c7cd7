import type { Kysely } from 'kysely';
import { codeOf, NeuronError } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';

/** Kysely with no table types. Give it some with `withTables<…>()`. */
export type UntypedKysely = Kysely<Record<string, Record<string, unknown>>>;

/** Models read arrays, which every driver makes faster. Kysely reads objects. */
export type RowShape = 'arrays' | 'objects';

export interface Result {
  readonly rows: unknown[][];
  readonly columns: readonly string[];
  readonly affected?: number;
  readonly insertId?: number | bigint;
}

/** A connection that one caller holds until it releases it. */
export interface Connection {
  run(sql: string, parameters: readonly unknown[], shape: RowShape): MaybePromise<Result>;
  /** A broken connection is closed, so that nobody inherits what was left open on it. */
  release(broken?: boolean): void;
  /** Exempts this lease from `statement_timeout`. */
  liftTimeout?(): Promise<void>;
  /** The application's own Kysely, bound to this connection. */
  readonly kysely?: UntypedKysely;
}

export interface ConnectionSource {
  acquire(): MaybePromise<Connection>;
}

export interface Driver extends ConnectionSource {
  /** Gives the function that stops it. */
  listen?(channel: string, listener: (payload: string) => void): () => Promise<void>;
  close(): Promise<void>;
}

export interface DriverOptions {
  readonly poolSize: number;
  /** Milliseconds to wait for a connection. */
  readonly timeout: number;
  /** Whole milliseconds that a statement may run. */
  readonly statementTimeout: number | undefined;
  /** Told of a connection that broke while nobody was using it. */
  onIdleError(error: unknown): void;
}

/** Both server drivers leave the first keep-alive probe to the system, which waits two hours. */
export const KEEP_ALIVE_MS = 10_000;

/** Drivers are optional peers, so one may be missing. */
export async function importDriver<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = `This database needs the package "${name}". Install it: npm install ${name}`;
    throw new NeuronError('E_MISSING_DRIVER', message, { cause });
  }
}

/** Runs one statement on a connection of its own, with no promise if the driver needs none. */
export function runOnce(
  source: ConnectionSource,
  sql: string,
  parameters: readonly unknown[],
  shape: RowShape,
): MaybePromise<Result> {
  const held = source.acquire();
  return held instanceof Promise
    ? held.then((connection) => runAndRelease(connection, sql, parameters, shape))
    : runAndRelease(held, sql, parameters, shape);
}

function runAndRelease(
  connection: Connection,
  sql: string,
  parameters: readonly unknown[],
  shape: RowShape,
): MaybePromise<Result> {
  let result: MaybePromise<Result> | undefined;
  try {
    result = connection.run(sql, parameters, shape);
    return result instanceof Promise ? result.finally(() => connection.release()) : result;
  } finally {
    if (!(result instanceof Promise)) connection.release();
  }
}
