import { createHash } from 'node:crypto';
import { currentTenant, NeuronError } from 'neuron-mvc';
import { currentAmbient } from 'neuron-mvc/plugin';
import { validate as isUuid, v7 as timeOrderedUuid } from 'uuid';
import {
  type JobFilter,
  type JobState,
  MAX_LISTED,
  type QueueStatus,
  STATES,
} from './drivers/driver.ts';
import type { Job } from './job.ts';
import { type ListedJob, listJobs } from './listing.ts';
import { mountPage, type PageRoute } from './operating/page.ts';
import {
  BOOLEAN,
  MAX_DELAY,
  optionMistake,
  PRIORITY,
  type Rule,
  seconds,
  TEXT,
  whole,
} from './options.ts';
import type { Parts } from './parts.ts';
import { checkedInput, type Payload } from './payload.ts';
import type { JobWrapper } from './running/runner.ts';

export interface EnqueueOptions {
  /** Seconds before it may start. */
  readonly delay?: number;
  /** While this job waits or runs with the same key and tenant, it is not enqueued again. */
  readonly unique?: string;
  /** In place of the job's own. */
  readonly queue?: string;
  /** In place of the job's own. */
  readonly priority?: number;
}

/** The input may be left out where the job takes none. */
type EnqueueArguments<Given> = undefined extends Given
  ? [input?: Given, options?: EnqueueOptions]
  : [input: Given, options?: EnqueueOptions];

const ENQUEUE: Record<keyof EnqueueOptions, Rule> = {
  delay: seconds(0, MAX_DELAY),
  unique: TEXT,
  queue: TEXT,
  priority: PRIORITY,
};

const LIST: Record<keyof JobFilter, Rule> = {
  state: [(value) => STATES.includes(value as JobState), `one of ${STATES.join(', ')}`],
  queue: TEXT,
  limit: whole(1, MAX_LISTED),
  inputs: BOOLEAN,
};

/** `app.jobs`. It is the same on every driver. */
export class Jobs {
  readonly #parts: Parts;

  /** @internal */
  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /**
   * Stores a job, as part of the open transaction if there is one. Gives its id, or undefined when
   * `unique` is known to be taken.
   *
   * ```ts
   * await app.jobs.enqueue(sendDigest, { userId: 7 }, { delay: 60, unique: 'digest:7' });
   * ```
   */
  async enqueue<Given, Input>(
    job: Job<Given, Input>,
    ...[input, options = {}]: EnqueueArguments<NoInfer<Given>>
  ): Promise<string | undefined> {
    const { catalogue, driver } = this.#parts;
    const known = catalogue.of(job);
    check('enqueue()', optionMistake(options, ENQUEUE) ?? catalogue.queueMistake(options.queue));
    const { name } = known;
    const { delay = 0, unique, queue = known.queue, priority = known.priority } = options;
    const id = timeOrderedUuid();
    const isAdded = await driver.add({
      id,
      name,
      queue,
      priority,
      payload: this.#payloadOf(name, await checkedInput(known, input), job.maxPayload),
      delay: Math.round(delay * 1000),
      uniqueKey: unique && uniqueKeyOf(name, unique),
    });
    return isAdded ? id : undefined;
  }

  /** Makes known a job that is not in `app/jobs/`, as a plugin's is. Call it at every boot. */
  register<Given, Input>(name: string, job: Job<Given, Input>): void {
    this.#parts.catalogue.add(name, job);
  }

  /** Puts `wrapper` around every attempt, inside those that were added before it. */
  wrap(wrapper: JobWrapper): void {
    if (typeof wrapper !== 'function') check('wrap()', 'takes a function: (run, next) => next().');
    this.#parts.runner.wrappers.push(wrapper);
  }

  /** The depth and age of each queue: those of the settings, and any other that holds jobs. */
  async queues(): Promise<QueueStatus[]> {
    const { driver, settings } = this.#parts;
    const found = await driver.queues();
    const empty = Object.keys(settings.queues)
      .filter((name) => !found.some((queue) => queue.name === name))
      .map((name) => ({ name, waiting: 0, delayed: 0, running: 0, failed: 0, age: 0 }));
    return [...found, ...empty].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** With no state: the jobs that have failed, and then those that have not ended. */
  async list(filter: JobFilter = {}): Promise<ListedJob[]> {
    check('list()', optionMistake(filter, LIST));
    return listJobs(this.#parts, filter);
  }

  /** Starts a failed job afresh, or a delayed one early. False if there is no such job. */
  async retry(id: string): Promise<boolean> {
    return isUuid(id) && this.#parts.driver.retry(id);
  }

  /** Removes a job. False if there is none, or it is running. */
  async discard(id: string): Promise<boolean> {
    return isUuid(id) && this.#parts.driver.discard(id);
  }

  /**
   * Adds the page of queues and failures. Call it in an initializer.
   *
   * ```ts
   * app.jobs.mountPage({ route: '/admin/jobs', filters: ['admin'] });
   * ```
   */
  mountPage(route: PageRoute): void {
    mountPage(this.#parts.app, route);
  }

  #payloadOf(name: string, input: unknown, ownLimit: number | undefined): string {
    const { app, settings } = this.#parts;
    const ambient = { timezone: app.settings.get('system', 'timezone'), ...currentAmbient() };
    const payload = app.synth.stringify({ input, ambient } satisfies Payload);
    const size = Buffer.byteLength(payload);
    const limit = ownLimit ?? settings.max_payload;
    if (size <= limit) return payload;
    const message = `The input of the job "${name}" takes ${size} bytes, and ${ownLimit ? 'its maxPayload' : 'jobs.max_payload'} allows ${limit}. Store the data, and enqueue its id.`;
    throw new NeuronError('E_JOB_TOO_LARGE', message);
  }
}

/** Keys such as `invoice:1` recur in every tenant, and one tenant's job must not drop another's. */
function uniqueKeyOf(name: string, unique: string): string {
  const tenant = currentTenant();
  // No name has a blank or a line break.
  const owner = tenant === undefined ? name : `${name}\n${JSON.stringify(String(tenant))}`;
  return createHash('sha256').update(`${owner} ${unique}`).digest('hex');
}

function check(call: string, mistake: string | undefined): void {
  if (mistake) throw new NeuronError('E_INVALID_ARGUMENT', `${call} ${mistake}`);
}
