import type { Shift } from '../running/shift.ts';

export const PENDING = ['running', 'waiting', 'delayed'] as const;
export const STATES = [...PENDING, 'failed', 'finished'] as const;
export const MAX_LISTED = 10_000;

/** A `waiting` job is due. A `delayed` one is not yet: it was put off, or waits for a retry. */
export type JobState = (typeof STATES)[number];

export function hasEnded(state: JobState): boolean {
  return state === 'failed' || state === 'finished';
}

export interface JobFilter {
  readonly state?: JobState;
  readonly queue?: string;
  /** The default is 100, and the most is 10,000. */
  readonly limit?: number;
  /** False leaves out the inputs, which may be large. */
  readonly inputs?: boolean;
}

export interface Listing {
  readonly states: readonly JobState[];
  readonly queue: string | undefined;
  readonly limit: number;
  readonly withPayloads: boolean;
}

export interface QueueStatus extends Readonly<Record<Exclude<JobState, 'finished'>, number>> {
  readonly name: string;
  /** Seconds for which the job that is next in line has been due; 0 if none waits. */
  readonly age: number;
}

export interface NewJob {
  readonly id: string;
  readonly name: string;
  readonly queue: string;
  readonly priority: number;
  readonly payload: string;
  /** In milliseconds. */
  readonly delay: number;
  readonly uniqueKey: string | undefined;
}

export interface StoredJob extends Omit<NewJob, 'delay' | 'uniqueKey' | 'payload'> {
  readonly payload: string | undefined;
  readonly state: JobState;
  /** How many have been started. */
  readonly attempts: number;
  /** The stack of its last failure. */
  readonly error: string | undefined;
  readonly enqueuedAt: Date;
  /** When a delayed or waiting job is due, or when a failed or finished one ended. */
  readonly at: Date | undefined;
}

/** A job that this worker holds a lease on. */
export interface Claim extends Pick<NewJob, 'id' | 'name' | 'queue' | 'payload'> {
  readonly format: number;
  readonly attempt: number;
  readonly enqueuedAt: number;
  /** Finishes it as part of the open transaction. False if the lease has been lost. */
  finish?(): Promise<boolean>;
}

/** What became of a claim. A driver records it, unless the job is another worker's by now. */
export type Outcome = { readonly kind: 'finished' } | Setback;

export interface Setback {
  readonly kind: 'again' | 'failed' | 'lost';
  /** Milliseconds until it runs again. */
  readonly delay: number;
  /** False if the job is not to blame, so that it keeps the attempt. */
  readonly counts: boolean;
  readonly cause?: unknown;
  /** The cause, as it is stored. Without one, the last failure stays on record. */
  readonly error?: string;
}

/** Where jobs wait. What an attempt means is decided in `running/`, for all drivers alike. */
export interface Driver {
  /** Joins the open transaction. False if the unique key is known to be taken. */
  add(job: NewJob): Promise<boolean>;
  /** Works on these queues until the application stops, and every claim has been recorded. */
  work(queues: readonly string[], startShift: StartShift): Promise<void>;
  /** At least those that hold a job. */
  queues(): Promise<QueueStatus[]>;
  /**
   * The first `limit` jobs of each state at least, in any order. A job that moves from one of these
   * states to another meanwhile is given once.
   */
  list(listing: Listing): Promise<StoredJob[]>;
  retry(id: string): Promise<boolean>;
  discard(id: string): Promise<boolean>;
  /** Removes up to `limit` jobs that ended over `age` milliseconds ago, and says how many. */
  prune(state: 'finished' | 'failed', age: number, limit: number): Promise<number>;
  close(): Promise<void>;
}

/** `renew` extends the leases of these claims, and gives those that have been lost. */
export type StartShift = <C extends Claim>(renew: (claims: C[]) => Promise<C[]>) => Shift<C>;
