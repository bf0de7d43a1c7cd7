import { sql } from 'kysely';
import type { Application } from 'neuron-mvc';
import { repeat } from '../../running/repeat.ts';
import type { JobSettings } from '../../settings.ts';
import { Statements } from '../../statements.ts';
import type {
  Driver,
  JobState,
  Listing,
  NewJob,
  QueueStatus,
  StartShift,
  StoredJob,
} from '../driver.ts';
import { JobTable, type RowClaim } from './job-table.ts';
import { QueueWorker } from './queue-worker.ts';
import { WakeUps } from './wake-ups.ts';

/** PostgreSQL's driver gives a bigint as text. */
type Big = number | string;

type Row = Omit<StoredJob, 'payload' | 'error' | 'enqueuedAt' | 'at'> & {
  readonly payload?: string;
  readonly error: string | null;
  readonly created_at: Big;
  readonly due_at: Big;
};

const LISTED = 'id, name, queue, priority, state, attempts, error, created_at, due_at';

const ORDERS: Record<JobState, string> = {
  waiting: 'priority, due_at, id',
  delayed: 'due_at, id',
  running: 'id',
  failed: 'due_at desc',
  finished: 'due_at desc',
};

/** Jobs in a table of the application's own database. */
export class DatabaseDriver implements Driver {
  readonly table: JobTable;
  readonly #app: Application;
  readonly #settings: JobSettings;
  readonly #db: Statements;
  readonly #wakeUps: WakeUps;

  constructor(app: Application, settings: JobSettings) {
    this.#app = app;
    this.#settings = settings;
    this.#db = new Statements(app);
    this.#wakeUps = new WakeUps(this.#db);
    this.table = new JobTable(this.#db, settings.lease * 1000);
  }

  async add(job: NewJob): Promise<boolean> {
    const isAdded = await this.table.insert(job);
    if (isAdded && job.delay === 0) await this.#wakeUps.announce(job.queue);
    return isAdded;
  }

  async work(queues: readonly string[], startShift: StartShift): Promise<void> {
    const [app, settings, { table }] = [this.#app, this.#settings, this];
    const shift = startShift<RowClaim>((claims) => table.renew(claims));
    const workers = queues.map((queue) => {
      const alarm = this.#wakeUps.alarmOf(queue);
      return new QueueWorker(queue, { app, settings, table, shift, alarm }).run();
    });
    const stopListening = this.#wakeUps.listen();
    await Promise.all([...workers, repeat(app, 'The table of jobs', () => this.#releaseDue())]);
    await stopListening();
  }

  async queues(): Promise<QueueStatus[]> {
    const db = this.#db;
    const count = (state: JobState) =>
      sql`select queue, ${sql.lit(state)} as state, count(*) as jobs from neuron_jobs
          where state = ${sql.lit(state)} group by queue`;
    const counted = (['waiting', 'delayed', 'running', 'failed'] as const).map(count);
    const rows = await db.rows<{ queue: string; state: JobState; jobs: Big }>(
      sql.join(counted, sql` union all `),
    );
    const statusOf = async (name: string): Promise<QueueStatus> => {
      const jobs = (state: JobState): number =>
        Number(rows.find((row) => row.queue === name && row.state === state)?.jobs ?? 0);
      const [next] = await db.rows<{ age: Big }>(
        sql`select ${db.now} - due_at as age from neuron_jobs
            where queue = ${name} and state = 'waiting' order by ${sql.raw(ORDERS.waiting)} limit 1`,
      );
      return {
        name,
        waiting: jobs('waiting'),
        delayed: jobs('delayed'),
        running: jobs('running'),
        failed: jobs('failed'),
        age: Math.max(Number(next?.age ?? 0), 0) / 1000,
      };
    };
    return Promise.all([...new Set(rows.map(({ queue }) => queue))].map(statusOf));
  }

  /** One statement, so that it sees every state at the same moment. */
  async list({ states, queue, limit, withPayloads }: Listing): Promise<StoredJob[]> {
    const columns = sql.raw(withPayloads ? `${LISTED}, payload` : LISTED);
    const inQueue = queue === undefined ? sql`` : sql`and queue = ${queue}`;
    const firstOf = (state: JobState) =>
      sql`select * from (
            select ${columns} from neuron_jobs where state = ${sql.lit(state)} ${inQueue}
            order by ${sql.raw(ORDERS[state])} limit ${sql.lit(limit)}
          ) as jobs`;
    const rows = await this.#db.rows<Row>(sql.join(states.map(firstOf), sql` union all `));
    return rows.map(({ payload, error, created_at, due_at, ...job }) => ({
      ...job,
      payload,
      error: error ?? undefined,
      enqueuedAt: new Date(Number(created_at)),
      at: job.state === 'running' ? undefined : new Date(Number(due_at)),
    }));
  }

  async retry(id: string): Promise<boolean> {
    const db = this.#db;
    // MySQL assigns from left to right, so `attempts` must come before `state`.
    const changed = await db.change(
      sql`update ${db.table('neuron_jobs')}
          set attempts = case state when 'failed' then 0 else attempts end,
            state = 'waiting', fence = fence + 1, due_at = ${db.now}
          where id = ${id} and state in ('failed', 'delayed')`,
    );
    return changed > 0;
  }

  async discard(id: string): Promise<boolean> {
    return (await this.#db.delete('neuron_jobs', [id], sql`state <> 'running'`)) > 0;
  }

  async prune(state: JobState, age: number, limit: number): Promise<number> {
    const db = this.#db;
    const isOld = sql`state = ${sql.lit(state)} and due_at <= ${db.now} - ${age}`;
    const rows = await db.rows<Row>(
      sql`select id from neuron_jobs where ${isOld} limit ${sql.lit(limit)}`,
    );
    const ids = rows.map(({ id }) => id);
    return ids.length > 0 ? db.delete('neuron_jobs', ids, isOld) : 0;
  }

  close(): Promise<void> {
    return this.#wakeUps.close();
  }

  async #releaseDue(): Promise<number> {
    const queues = [
      ...(await this.table.release('delayed')),
      ...(await this.table.release('running')),
    ];
    for (const queue of queues) await this.#wakeUps.announce(queue);
    return queues.length > 0 ? 0 : this.#settings.poll_interval * 1000;
  }
}
