import { setTimeout as sleep } from 'node:timers/promises';
import type { Application } from 'neuron-mvc';
import type { Alarm } from '../../running/alarm.ts';
import { Batcher } from '../../running/batcher.ts';
import { repeat } from '../../running/repeat.ts';
import type { Shift } from '../../running/shift.ts';
import type { JobSettings } from '../../settings.ts';
import type { Outcome } from '../driver.ts';
import type { JobTable, RowClaim } from './job-table.ts';

interface Surroundings {
  readonly app: Application;
  readonly settings: JobSettings;
  readonly table: JobTable;
  readonly shift: Shift<RowClaim>;
  readonly alarm: Alarm;
}

const RETRY_MS = 250;

/** Fills the free places of one queue with one claim, and records completions in batches. */
export class QueueWorker {
  readonly #queue: string;
  readonly #around: Surroundings;
  readonly #completions: Batcher<RowClaim>;
  /** Those that run, and those whose outcome is not yet on record. */
  readonly #held = new Set<Promise<void>>();
  #running = 0;
  #isStarved = false;

  constructor(queue: string, around: Surroundings) {
    this.#queue = queue;
    this.#around = around;
    this.#completions = new Batcher((claims) => around.table.finish(claims));
  }

  async run(): Promise<void> {
    const { app, alarm } = this.#around;
    await repeat(app, `The job queue "${this.#queue}"`, () => this.#fill(), alarm);
    await Promise.all(this.#held);
  }

  async #fill(): Promise<number> {
    const { settings, table } = this.#around;
    const concurrency = settings.queues[this.#queue] as number;
    // The next jobs may start while the last are being recorded, but no more than that.
    const free = Math.min(concurrency - this.#running, 2 * concurrency - this.#held.size);
    const claims = free > 0 ? await table.claim(this.#queue, free) : [];
    this.#isStarved = claims.length < free;
    for (const claim of claims) {
      const held: Promise<void> = this.#handle(claim).then(() => {
        this.#held.delete(held);
        this.#offerPlace();
      });
      this.#held.add(held);
    }
    const isPlaceFree = this.#running < concurrency && this.#held.size < 2 * concurrency;
    return isPlaceFree && !this.#isStarved ? 0 : settings.poll_interval * 1000;
  }

  /** With the queue empty, a free place is no reason to look again. */
  #offerPlace(): void {
    if (!this.#isStarved) this.#around.alarm.ring();
  }

  async #handle(claim: RowClaim): Promise<void> {
    this.#running++;
    const outcome = await this.#around.shift.run(claim);
    this.#running--;
    this.#offerPlace();
    await this.#record(claim, outcome);
    if (outcome.kind === 'again' && outcome.delay === 0) this.#around.alarm.ring();
  }

  /** Outlasts a short outage. After a long one, the lease has run out and the job runs again. */
  async #record(claim: RowClaim, outcome: Outcome): Promise<void> {
    const { app, settings, table } = this.#around;
    const deadline = performance.now() + settings.lease * 1000;
    while (outcome.kind !== 'lost') {
      try {
        if (outcome.kind === 'finished') await this.#completions.add(claim);
        else await table.setBack(claim, outcome);
        return;
      } catch (err) {
        if (app.stopping.aborted || performance.now() > deadline) {
          const job = { id: claim.id, name: claim.name };
          return app.log.warn({ err, job }, `The end of the job ${job.name} could not be recorded`);
        }
        await sleep(RETRY_MS);
      }
    }
  }
}
