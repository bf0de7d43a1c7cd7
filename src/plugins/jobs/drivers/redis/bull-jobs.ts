import type { Job, JobsOptions } from 'bullmq';
import { MAX_PRIORITY } from '../../options.ts';
import { FORMAT } from '../../payload.ts';
import type { NewJob } from '../driver.ts';

/** What BullMQ keeps for us. Its own count of attempts leaves out those of a worker that died. */
export interface Data {
  readonly format: number;
  readonly payload: string;
  readonly dueAt: number;
  /** The starts that were no attempt, as when the job was handed back. */
  readonly uncounted?: number;
  readonly error?: string;
}

export type BullJob = Job<Data>;

/** A job on its way to Redis, for however long. */
export interface Parcel extends Omit<NewJob, 'delay'> {
  readonly dueAt: number;
}

/** BullMQ's priorities start at 1. */
export const PRIORITY_OFFSET = MAX_PRIORITY + 1;

/** The braces keep the keys of a queue on one node of a cluster. */
export function bullName(queue: string): string {
  return `{${queue}}`;
}

export function toBull(parcel: Parcel): [name: string, data: Data, options: JobsOptions] {
  const { id, name, priority, payload, dueAt, uniqueKey } = parcel;
  const options = {
    jobId: id,
    priority: priority + PRIORITY_OFFSET,
    delay: Math.max(dueAt - Date.now(), 0),
    deduplication: uniqueKey ? { id: uniqueKey } : undefined,
    // The runner decides whether and when a job runs again, and keeps its error.
    attempts: 2 ** 31 - 1,
    backoff: { type: 'neuron' },
    stackTraceLimit: 0,
  };
  return [name, { format: FORMAT, payload, dueAt }, options];
}

export function attemptsOf({ attemptsStarted, data }: BullJob): number {
  return attemptsStarted - (data.uncounted ?? 0);
}
