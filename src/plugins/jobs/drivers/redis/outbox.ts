import { sql } from 'kysely';
import { FORMAT } from '../../payload.ts';
import { Batcher } from '../../running/batcher.ts';
import type { Statements } from '../../statements.ts';
import type { Parcel } from './bull-jobs.ts';

const TABLE = 'neuron_job_outbox';
/** Until then, the process that enqueued a job is likely to be sending it itself. */
const LEFT_OVER_AFTER_MS = 3000;
const AT_ONCE = 100;

/** Jobs that are committed to the database, and not known to have reached Redis. */
export class Outbox {
  readonly #db: Statements;
  readonly #removals = new Batcher<string>(async (ids) => {
    while (ids.length > 0) await this.#db.delete(TABLE, ids.splice(0, AT_ONCE));
  });

  constructor(db: Statements) {
    this.#db = db;
  }

  async add(parcel: Parcel): Promise<void> {
    const { id } = parcel;
    const job = JSON.stringify(parcel);
    await this.#db.insert(TABLE, { id, format: FORMAT, job, created_at: this.#db.now });
  }

  /** A row that stays is sent again, and BullMQ passes over an id that it has. */
  remove(id: string): Promise<unknown> {
    return this.#removals.add(id);
  }

  /** Some of those that a crash or an outage has left behind, oldest first. */
  async leftOver(): Promise<Parcel[]> {
    const rows = await this.#db.rows<{ job: string }>(
      sql`select job from ${sql.raw(TABLE)}
          where format = ${FORMAT} and created_at <= ${this.#db.now} - ${LEFT_OVER_AFTER_MS}
          order by id limit ${sql.lit(AT_ONCE)}`,
    );
    return rows.map(({ job }) => JSON.parse(job));
  }

  close(): Promise<void> {
    return this.#removals.drain();
  }
}
