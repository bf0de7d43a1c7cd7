import type { MaybePromise } from '../support/maybe-promise.ts';

/** Where a client stands, its latest request included. */
export interface Tally {
  readonly count: number;
  /** When the client's window ends, in milliseconds since 1970. */
  readonly resetAt: number;
}

/** Counts the requests of one limit. A client's window opens with its first request. */
export interface Counter {
  /** Throws or rejects when its storage is unavailable. */
  count(client: string, now: number): MaybePromise<Tally>;
  close?(): Promise<void>;
}
