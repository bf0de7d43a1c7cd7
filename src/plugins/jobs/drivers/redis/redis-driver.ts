import { Queue } from 'bullmq';
import type { Cluster, Redis } from 'ioredis';
import { type Application, afterCommit } from 'neuron-mvc';
import type { RedisConnection } from 'neuron-mvc/plugin';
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
import { type BullJob, bullName, type Data, type Parcel, toBull } from './bull-jobs.ts';
import { BULL_STATES, listQueue } from './bull-listing.ts';
import { runBullWorkers } from './bull-workers.ts';
import { Outbox } from './outbox.ts';

/** Jobs in BullMQ. Redis cannot join a transaction, so there they go through the outbox. */
export class RedisDriver implements Driver {
  readonly #app: Application;
  readonly #settings: JobSettings;
  readonly #connection: RedisConnection;
  readonly #outbox: Outbox;
  /** The set of every queue that has been used, so that one that left the settings is still seen. */
  readonly #namesKey: string;
  /** The connection has a new client after each outage. */
  readonly #queues = new WeakMap<Redis | Cluster, Map<string, Queue<Data>>>();

  constructor(app: Application, settings: JobSettings, connection: RedisConnection) {
    this.#app = app;
    this.#settings = settings;
    this.#connection = connection;
    this.#outbox = new Outbox(new Statements(app));
    this.#namesKey = `${settings.redis_prefix}:queues`;
  }

  add({ delay, ...job }: NewJob): Promise<boolean> {
    const parcel = { ...job, dueAt: Date.now() + delay };
    return this.#app.database.scope(async () => {
      if (await mustAwaitCommit()) {
        await this.#outbox.add(parcel);
        await afterCommit(() =>
          this.#send(parcel).then(() => void this.#outbox.remove(job.id), leave),
        );
        return true;
      }
      return this.#send(parcel).catch(() => this.#outbox.add(parcel).then(() => true));
    });
  }

  async work(queues: readonly string[], startShift: StartShift): Promise<void> {
    const around = { app: this.#app, settings: this.#settings, connection: this.#connection };
    await Promise.all([
      runBullWorkers(queues, startShift, around),
      repeat(this.#app, 'The outbox of jobs', () => this.#sendLeftOver()),
    ]);
  }

  queues(): Promise<QueueStatus[]> {
    return this.#withEach(async (queue, name) => {
      const count = (state: JobState) => queue.getJobCountByTypes(...BULL_STATES[state]);
      const [[next], waiting, delayed, running, failed] = await Promise.all([
        queue.getJobs([...BULL_STATES.waiting], 0, 0, true),
        count('waiting'),
        count('delayed'),
        count('running'),
        count('failed'),
      ]);
      const age = next ? Math.max(Date.now() - next.data.dueAt, 0) / 1000 : 0;
      return { name, waiting, delayed, running, failed, age };
    });
  }

  async list(listing: Listing): Promise<StoredJob[]> {
    const lists = await this.#withEach(async (queue, name) =>
      (listing.queue ?? name) === name ? listQueue(queue, name, listing) : [],
    );
    return lists.flat();
  }

  retry(id: string): Promise<boolean> {
    return this.#withJob(id, async (job) => {
      const state = await job.getState();
      if (state !== 'failed' && state !== 'delayed') return false;
      const uncounted = state === 'failed' ? job.attemptsStarted : job.data.uncounted;
      await job.updateData({ ...job.data, uncounted, dueAt: Date.now() });
      await (state === 'failed' ? job.retry() : job.promote());
      return true;
    });
  }

  discard(id: string): Promise<boolean> {
    return this.#withJob(id, async (_job, queue) => (await queue.remove(id)) === 1);
  }

  async prune(state: 'finished' | 'failed', age: number, limit: number): Promise<number> {
    const removed = await this.#withEach((queue) => queue.clean(age, limit, BULL_STATES[state][0]));
    return removed.flat().length;
  }

  close(): Promise<void> {
    return this.#outbox.close();
  }

  /** False if another job has its unique key. */
  async #send(parcel: Parcel): Promise<boolean> {
    const added = await this.#with(parcel.queue, (queue) => queue.add(...toBull(parcel)));
    return added.id === parcel.id;
  }

  async #sendLeftOver(): Promise<number> {
    const parcels = await this.#outbox.leftOver();
    await Promise.all(parcels.map((parcel) => this.#send(parcel)));
    await Promise.all(parcels.map(({ id }) => this.#outbox.remove(id)));
    return parcels.length > 0 ? 0 : this.#settings.poll_interval * 1000;
  }

  async #withJob(
    id: string,
    change: (job: BullJob, queue: Queue<Data>) => Promise<boolean>,
  ): Promise<boolean> {
    const changed = await this.#withEach(async (queue) => {
      const job = await queue.getJob(id);
      return job !== undefined && change(job, queue);
    });
    return changed.includes(true);
  }

  async #withEach<T>(use: (queue: Queue<Data>, name: string) => Promise<T>): Promise<T[]> {
    const names = await this.#connection.run((client) => client.smembers(this.#namesKey));
    return Promise.all(names.map((name) => this.#with(name, (queue) => use(queue, name))));
  }

  #with<T>(name: string, use: (queue: Queue<Data>) => Promise<T>): Promise<T> {
    return this.#connection.run(async (client) => {
      const queues = this.#queues.get(client) ?? new Map<string, Queue<Data>>();
      const known = queues.get(name);
      if (known) return use(known);
      const options = { connection: client, prefix: this.#settings.redis_prefix };
      const queue = new Queue<Data>(bullName(name), options).on('error', leave);
      this.#queues.set(client, queues.set(name, queue));
      const [result] = await Promise.all([use(queue), client.sadd(this.#namesKey, name)]);
      return result;
    });
  }
}

/** Unlike `inTransaction()`, also true after a rollback, when nothing may be enqueued any more. */
async function mustAwaitCommit(): Promise<boolean> {
  let hasRun = false;
  await afterCommit(() => {
    hasRun = true;
  });
  return !hasRun;
}

/** For a failure of Redis, which its connection logs, and whose job is safe in the outbox. */
function leave(): void {}
