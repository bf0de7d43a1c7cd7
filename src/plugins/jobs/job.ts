import { type Application, NeuronError } from 'neuron-mvc';

/** What `run` is told besides its input. */
export interface JobContext {
  readonly app: Application;
  /** The same in every attempt, so it can serve as an idempotency key. */
  readonly id: string;
  /** Counted from 1. */
  readonly attempt: number;
  /** Aborted at the timeout, when the lease is lost, and when a shutdown can wait no longer. */
  readonly signal: AbortSignal;
}

/** A class made by `dto()`, which takes `Given` and makes `Input` of it. */
interface InputClass<Given, Input> {
  new (key: never): Input;
  readonly '~standard': { readonly types?: { readonly input: Given } | undefined };
  fromAsync(input: unknown): Promise<unknown>;
}

interface JobOptions {
  /** One of `jobs.queues`. The default is `default`. */
  readonly queue?: string;
  /** From -1000 to 1000. A lower number runs first. The default is 0. */
  readonly priority?: number;
  /** How often it is tried in all. The default is 10. */
  readonly attempts?: number;
  /** Seconds before the second attempt, which then double; or the seconds after each attempt. */
  readonly backoff?: number | ((attempt: number) => number);
  /** Seconds that an attempt may take. The default is 600. */
  readonly timeout?: number;
  /** The bytes that its input may take, in place of `jobs.max_payload`. */
  readonly maxPayload?: number;
  /** Commits the job's writes together with its completion. It needs the database driver. */
  readonly transactional?: boolean;
}

/** A job that is enqueued with a `Given` and runs with an `Input`. They differ only by a DTO. */
export interface Job<Given = unknown, Input = unknown> extends JobOptions {
  readonly input?: InputClass<Given, Input>;
  run(input: Input, context: JobContext): unknown;
}

/**
 * The default export of a file in `app/jobs/`, whose path is its name.
 *
 * ```ts
 * export default job({
 *   input: dto({ userId: field.integer() }),
 *   async run({ userId }, { app, signal }) {},
 * });
 * ```
 */
export function job<Input = void, Given = Input>(
  declaration: Job<Given, Input>,
): Job<Given, Input> {
  return declaration;
}

/** Thrown by a job that another attempt would not help. The job is kept among the failed. */
export class PermanentFailure extends NeuronError {
  constructor(message: string, options?: ErrorOptions) {
    super('E_PERMANENT_FAILURE', message, options);
  }
}
