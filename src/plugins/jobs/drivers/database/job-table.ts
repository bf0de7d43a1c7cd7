import { type RawBuilder, sql } from 'kysely';
import { explainDatabaseError } from 'neuron-mvc/plugin';
import { FORMAT } from '../../payload.ts';
import type { Statements } from '../../statements.ts';
import type { Claim, NewJob, Setback } from '../driver.ts';

export interface RowClaim extends Claim {
  readonly fence: number;
}

type ClaimedRow = Omit<RowClaim, 'enqueuedAt' | 'attempt' | 'finish'> & {
  readonly attempts: number;
  readonly created_at: number | string;
};

const CLAIMED = sql.raw('id, format, name, queue, payload, attempts, fence, created_at');
const WORKER_LOST = 'The lease ran out: the worker died, or lost the database.';
const RELEASE_AT_ONCE = 1000;

/**
 * The way of a job through `neuron_jobs`. `due_at` is when its state asks for something: the start
 * of a delayed job, the end of a lease, or the time from which an ended job ages. Every change of
 * state adds one to `fence`, so a worker whose claim has been overtaken can change nothing.
 */
export class JobTable {
  readonly #db: Statements;
  readonly #leaseMs: number;

  constructor(db: Statements, leaseMs: number) {
    this.#db = db;
    this.#leaseMs = Math.round(leaseMs);
  }

  insert({ id, name, queue, priority, payload, delay, uniqueKey }: NewJob): Promise<boolean> {
    const { now } = this.#db;
    return this.#db.insert('neuron_jobs', {
      id,
      format: FORMAT,
      name,
      queue,
      priority,
      payload,
      state: delay > 0 ? 'delayed' : 'waiting',
      attempts: 0,
      fence: 0,
      unique_key: uniqueKey ?? null,
      created_at: now,
      due_at: sql`${now} + ${delay}`,
    });
  }

  async claim(queue: string, count: number): Promise<RowClaim[]> {
    const rows = await this.#claimRows(queue, count);
    return rows.map(({ id, format, name, payload, attempts, fence, created_at }) => {
      const enqueuedAt = Number(created_at);
      const finish = async (): Promise<boolean> => (await this.finish([claim])) > 0;
      const claim: RowClaim = {
        id,
        format,
        name,
        queue,
        payload,
        attempt: attempts,
        fence,
        enqueuedAt,
        finish,
      };
      return claim;
    });
  }

  /** Gives the claims that have been lost. */
  async renew(claims: readonly RowClaim[]): Promise<RowClaim[]> {
    const renewed = await this.#update(claims, sql`due_at = ${this.#db.now} + ${this.#leaseMs}`);
    if (renewed === claims.length) return [];
    const rows = await this.#db.rows<Pick<RowClaim, 'id' | 'fence'>>(
      sql`select id, fence from neuron_jobs where id in (${idsOf(claims)})`,
    );
    const fences = new Map(rows.map(({ id, fence }) => [id, fence]));
    return claims.filter(({ id, fence }) => fences.get(id) !== fence);
  }

  finish(claims: readonly RowClaim[]): Promise<number> {
    const change = sql`state = 'finished', unique_key = null, due_at = ${this.#db.now}`;
    return this.#update(claims, sql`${change}, fence = fence + 1`);
  }

  async setBack(claim: RowClaim, { kind, delay, counts, error }: Setback): Promise<void> {
    const { now } = this.#db;
    const state = kind === 'failed' ? 'failed' : delay > 0 ? 'delayed' : 'waiting';
    const changes = [
      sql`state = ${state}, fence = fence + 1`,
      // A job that is handed back keeps its place in the line.
      error === undefined
        ? sql`due_at = created_at`
        : sql`due_at = ${now} + ${delay}, error = ${error}`,
      ...(kind === 'failed' ? [sql`unique_key = null`] : []),
      ...(counts ? [] : [sql`attempts = attempts - 1`]),
    ];
    await this.#update([claim], sql.join(changes));
  }

  /**
   * Lets some of the delayed jobs that are due, or of the running ones whose lease has run out, wait
   * in line, and gives their queues. It reads first, so that an idle worker takes no write lock.
   */
  async release(
    state: 'delayed' | 'running',
    isDue = sql`due_at <= ${this.#db.now}`,
  ): Promise<string[]> {
    const db = this.#db;
    const condition = sql`state = ${sql.lit(state)} and ${isDue}`;
    const rows = await db.rows<Pick<Claim, 'id' | 'queue'>>(
      sql`select id, queue from neuron_jobs where ${condition} order by due_at limit ${sql.lit(RELEASE_AT_ONCE)}`,
    );
    if (rows.length === 0) return [];
    const rescue = state === 'running' ? sql`, error = ${WORKER_LOST}, due_at = created_at` : sql``;
    await db.change(
      sql`update ${db.table('neuron_jobs')} set state = 'waiting', fence = fence + 1 ${rescue}
          where id in (${idsOf(rows)}) and ${condition}`,
    );
    return [...new Set(rows.map(({ queue }) => queue))];
  }

  async #claimRows(queue: string, count: number): Promise<ClaimedRow[]> {
    const db = this.#db;
    const next = (limit: number) =>
      sql`select id from ${db.table('neuron_jobs', 'neuron_jobs_next')}
          where queue = ${queue} and state = 'waiting'
          order by priority, due_at, id limit ${sql.lit(limit)}`;
    const take = sql`update ${db.table('neuron_jobs')} set state = 'running',
      attempts = attempts + 1, fence = fence + 1, due_at = ${db.now} + ${this.#leaseMs}`;
    const { dialect, kysely } = db.database;
    if (dialect === 'postgres') {
      const locked = sql`array(${next(count)} for update skip locked)`;
      return db.rows(sql`${take} where id = any(${locked}) returning ${CLAIMED}`);
    }

    if ((await db.rows(next(1))).length === 0) return [];
    // One statement holds SQLite's write lock from its start, as `begin immediate` would.
    if (dialect === 'sqlite')
      return db.rows(sql`${take} where id in (${next(count)}) returning ${CLAIMED}`);

    // MySQL's usual isolation also locks the gaps of the index, where two workers deadlock.
    const transaction = kysely.transaction().setIsolationLevel('read committed');
    const claimed = transaction.execute(async (own) => {
      const { rows } = await sql<Claim>`${next(count)} for update skip locked`.execute(own);
      if (rows.length === 0) return [];
      const these = sql`where id in (${idsOf(rows)})`;
      await sql`${take} ${these}`.execute(own);
      return (await sql<ClaimedRow>`select ${CLAIMED} from neuron_jobs ${these}`.execute(own)).rows;
    });
    return claimed.catch((error) => Promise.reject(explainDatabaseError(error)));
  }

  /** One statement for each fence, and nearly all claims have the same. */
  async #update(claims: readonly RowClaim[], change: RawBuilder<unknown>): Promise<number> {
    let changed = 0;
    for (const fence of new Set(claims.map((claim) => claim.fence))) {
      const ids = idsOf(claims.filter((claim) => claim.fence === fence));
      changed += await this.#db.change(
        sql`update ${this.#db.table('neuron_jobs')} set ${change} where id in (${ids}) and fence = ${fence}`,
      );
    }
    return changed;
  }
}

function idsOf(jobs: readonly { readonly id: string }[]): RawBuilder<unknown> {
  return sql.join(jobs.map(({ id }) => id));
}
