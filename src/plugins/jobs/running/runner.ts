import { type Application, NeuronError, ValidationError } from 'neuron-mvc';
import { messageOf, runWithAmbient } from 'neuron-mvc/plugin';
import type { Catalogue, KnownJob } from '../catalogue.ts';
import type { Claim, Outcome, Setback } from '../drivers/driver.ts';
import { type JobContext, PermanentFailure } from '../job.ts';
import { FORMAT, readPayload } from '../payload.ts';
import type { JobSettings } from '../settings.ts';
import type { Attempt } from './attempt.ts';
import { postponement, refusal, setbackAfter } from './setbacks.ts';
import { Turns } from './turns.ts';

/** An attempt, as a wrapper sees it. */
export interface JobRun {
  readonly id: string;
  readonly name: string;
  readonly queue: string;
  readonly attempt: number;
  /** The most that the job has. */
  readonly attempts: number;
  readonly enqueuedAt: Date;
}

/** It runs under the job's ambient context. `next` rejects as the attempt does. */
export type JobWrapper = (run: JobRun, next: () => Promise<void>) => Promise<unknown>;

const FINISHED: Outcome = { kind: 'finished' };

/** Runs one attempt of a job, and decides what becomes of the job. */
export class Runner {
  readonly wrappers: JobWrapper[] = [];
  readonly #app: Application;
  readonly #settings: JobSettings;
  readonly #catalogue: Catalogue;
  /** Milliseconds that an interrupted job has to clean up. */
  readonly #windDown: number;
  #transactions: Turns | undefined;

  constructor(app: Application, settings: JobSettings, catalogue: Catalogue) {
    this.#app = app;
    this.#settings = settings;
    this.#catalogue = catalogue;
    this.#windDown = Math.min(app.settings.get('server', 'shutdown_timeout') * 100, 1000);
  }

  /** Never rejects. */
  async run(claim: Claim, attempt: Attempt): Promise<Outcome> {
    const job = claim.format === FORMAT ? this.#catalogue.named(claim.name) : undefined;
    if (!job) return this.#report(claim, postponement(unknownJob(claim), claim));
    try {
      if (claim.attempt > job.attempts) {
        throw new PermanentFailure('The job has no attempt left. Its last worker may have died.');
      }
      const { input, ambient } = readPayload(claim.payload, this.#app.synth);
      const run = (): Promise<Outcome> => this.#attempt(job, claim, input, attempt);
      return await runWithAmbient(ambient, () => this.#app.database.scope(run));
    } catch (error) {
      return this.#report(claim, refusal(error));
    }
  }

  async #attempt(job: KnownJob, claim: Claim, stored: unknown, attempt: Attempt): Promise<Outcome> {
    const { id, name, queue, enqueuedAt } = claim;
    const context: JobContext = {
      app: this.#app,
      id,
      attempt: claim.attempt,
      get signal() {
        return attempt.signal;
      },
    };
    const { declaration, attempts } = job;
    const work = async (): Promise<unknown> => {
      const { input: Input } = declaration;
      const input = Input ? await Input.fromAsync(stored).catch(refuseUnfit) : stored;
      return declaration.run(input, context);
    };
    const wrapped = async (depth: number): Promise<void> => {
      const wrapper = this.wrappers[depth];
      if (wrapper) {
        const run = { id, name, queue, attempt: claim.attempt, attempts };
        await wrapper({ ...run, enqueuedAt: new Date(enqueuedAt) }, () => wrapped(depth + 1));
      } else if (job.transactional) await this.#inTransaction(work, job, claim, attempt);
      else await attempt.run(work, job.timeout, this.#windDown);
    };
    try {
      await wrapped(0);
      return FINISHED;
    } catch (error) {
      return this.#report(claim, setbackAfter(error, job, claim, attempt));
    }
  }

  #inTransaction(
    work: () => Promise<unknown>,
    job: KnownJob,
    claim: Claim,
    attempt: Attempt,
  ): Promise<void> {
    const { database, settings } = this.#app;
    const isSqlite = database.dialect === 'sqlite';
    const timeout = isSqlite ? Math.min(job.timeout, this.#settings.sqlite_timeout) : job.timeout;
    // Each holds a connection, and requests and the renewal of leases need some too.
    const halfThePool = Math.floor(settings.get('database', 'pool_size') / 2);
    this.#transactions ??= new Turns(isSqlite ? 1 : Math.max(halfThePool, 1));
    return this.#transactions.take(() =>
      database.transaction(async () => {
        await attempt.run(work, timeout, 0);
        if (!(await claim.finish?.())) attempt.loseLease();
        attempt.throwIfInterrupted();
      }),
    );
  }

  #report({ id, name, queue, attempt }: Claim, setback: Setback): Setback {
    const { log } = this.#app;
    const { kind, cause: err, delay, error } = setback;
    const job = { id, name, queue, attempt };
    if (kind === 'failed') log.error({ err, job }, `The job ${name} failed for good`);
    else if (kind === 'lost') log.warn({ job }, `The job ${name} lost its lease`);
    else if (error === undefined) log.info({ job }, `The job ${name} was handed back`);
    else log.warn({ err, job }, `The job ${name} failed, and runs again in ${delay / 1000} s`);
    return setback;
  }
}

function unknownJob({ name, format }: Claim): NeuronError {
  const message =
    format === FORMAT
      ? `This deploy has no job "${name}".`
      : `The job is stored in format ${format}, and this release reads format ${FORMAT}.`;
  return new NeuronError('E_UNKNOWN_JOB', message);
}

function refuseUnfit(cause: unknown): never {
  if (!(cause instanceof ValidationError)) throw cause;
  throw new PermanentFailure(`The stored input no longer fits: ${messageOf(cause)}`, { cause });
}
