import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { UnrecoverableError, WaitingError, Worker, type WorkerOptions } from 'bullmq';
import type { Cluster, Redis } from 'ioredis';
import type { Application } from 'neuron-mvc';
import type { RedisConnection } from 'neuron-mvc/plugin';
import type { Shift } from '../../running/shift.ts';
import type { JobSettings } from '../../settings.ts';
import type { Claim, Setback, StartShift } from '../driver.ts';
import { attemptsOf, type BullJob, bullName, type Data } from './bull-jobs.ts';

interface BullClaim extends Claim {
  readonly job: BullJob;
}

interface Surroundings {
  readonly app: Application;
  readonly settings: JobSettings;
  readonly connection: RedisConnection;
}

const RETRY_MS = 500;
const LAST_WRITES_MS = 1000;
/** For each queue, since Redis keeps them in memory. */
const MAX_FINISHED = 10_000;

/** Tells BullMQ to run the job again after `delay` milliseconds. */
class Again extends Error {
  delay = 0;
}

/** Runs a BullMQ worker for each queue, until the application stops. */
export async function runBullWorkers(
  queues: readonly string[],
  startShift: StartShift,
  around: Surroundings,
): Promise<void> {
  const { app, settings, connection } = around;
  const client = await patientClient(around);
  if (!client) return;
  const lease = Math.round(settings.lease * 1000);
  const shift = startShift<BullClaim>(async (claims) => {
    const kept = await Promise.all(claims.map(({ job }) => job.extendLock(job.token ?? '', lease)));
    return claims.filter((_, index) => !kept[index]);
  });

  const options: WorkerOptions = {
    connection: client,
    prefix: settings.redis_prefix,
    lockDuration: lease,
    skipLockRenewal: true,
    stalledInterval: Math.min(Math.round(lease / 4), 2000),
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: RETRY_MS,
    removeOnComplete: { count: MAX_FINISHED },
    settings: { backoffStrategy: (_attempts, _type, error) => (error as Again).delay ?? RETRY_MS },
  };
  const workers = queues.map((queue) => {
    const run = (job: BullJob): Promise<void> => runJob(job, queue, shift);
    const concurrency = settings.queues[queue];
    return new Worker<Data>(bullName(queue), run, { ...options, concurrency }).on(
      'error',
      (err) => {
        // The shared connection logs an outage once, where this would log every try.
        if (connection.available) app.log.warn({ err }, `The job queue "${queue}" met an error`);
      },
    );
  });

  if (!app.stopping.aborted) await once(app.stopping, 'abort');
  await close(workers, shift);
  client.disconnect();
}

/** The shared client fails fast and is then replaced. A BullMQ worker needs one that waits. */
async function patientClient({
  app,
  connection,
}: Surroundings): Promise<Redis | Cluster | undefined> {
  while (!app.stopping.aborted) {
    const shared = await connection.run(async (client) => client).catch(() => sleep(RETRY_MS));
    if (!shared) continue;
    const again = (): number => RETRY_MS;
    const client =
      'nodes' in shared
        ? shared.duplicate([], { enableOfflineQueue: true, clusterRetryStrategy: again })
        : shared.duplicate({
            enableOfflineQueue: true,
            maxRetriesPerRequest: null,
            retryStrategy: again,
            sentinelRetryStrategy: again,
            // After a failover, the old master lives on as a replica.
            reconnectOnError: (error: Error) => error.message.includes('READONLY'),
          });
    return client.on('error', () => {});
  }
  return undefined;
}

async function runJob(job: BullJob, queue: string, shift: Shift<BullClaim>): Promise<void> {
  const { name, timestamp: enqueuedAt, data } = job;
  const { format, payload } = data;
  const id = job.id as string;
  const attempt = attemptsOf(job);
  const outcome = await shift.run({ id, name, queue, format, payload, attempt, enqueuedAt, job });
  if (outcome.kind !== 'finished') throw await instructionFor(job, outcome);
}

/** BullMQ learns what to do with a job from the error that its processor throws. */
async function instructionFor(job: BullJob, setback: Setback): Promise<Error> {
  const { kind, delay, counts, error = job.data.error } = setback;
  // It leaves the job where it is.
  if (kind === 'lost') return new WaitingError();
  const uncounted = (job.data.uncounted ?? 0) + (counts ? 0 : 1);
  await job.updateData({ ...job.data, uncounted, error, dueAt: Date.now() + delay });
  return kind === 'failed' ? new UnrecoverableError() : Object.assign(new Again(), { delay });
}

/** With Redis gone, BullMQ would wait for ever to record the last jobs. Their leases will run out. */
async function close(workers: readonly Worker<Data>[], shift: Shift<BullClaim>): Promise<void> {
  const closed = Promise.all(workers.map((worker) => worker.close())).then(() => true);
  for (let idleFor = 0; idleFor < LAST_WRITES_MS; idleFor = shift.isIdle ? idleFor + 50 : 0) {
    if (await Promise.race([closed, sleep(50, false)])) return;
  }
  for (const worker of workers)
    void worker
      .getBackend()
      .close(true)
      .catch(() => {});
}
