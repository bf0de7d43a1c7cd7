import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { canStart, startDatabaseServer } from '../../../test/helpers/database-server.ts';
import { RedisServer } from '../../../test/helpers/redis-server.ts';
import type { Lifetime } from '../lifetime.ts';
import { JobProcess } from './job-process.ts';
import { auditLedger, createLedger, type Verdict } from './ledger.ts';

interface Service {
  stop(): Promise<void>;
  start(): Promise<void>;
}

interface Backend {
  readonly url: string;
  readonly env?: Record<string, string>;
  /** Each is taken away for a while. */
  readonly services: readonly Service[];
}

const OUTAGE_MS = 1000;
const PATIENCE_MS = 60_000;
/** How many jobs each process enqueues between two faults. */
const JOBS_BETWEEN = 30;
const EXAMPLES = 5;

const BACKENDS: Record<string, (lifetime: Lifetime) => Promise<Backend>> = {
  SQLite: async () => ({ url: `sqlite:${join(tmpdir(), 'jobs.db')}`, services: [] }),
  PostgreSQL: (lifetime) => onServer('postgres', lifetime),
  MariaDB: (lifetime) => onServer('mysql', lifetime),
  async Redis(lifetime) {
    const { url, services } = await onServer('postgres', lifetime);
    const redis = await RedisServer.start(['appendonly yes', 'appendfsync always']);
    lifetime.defer(() => redis.stop());
    const killed = { stop: () => redis.kill(), start: () => redis.restart() };
    const env = { JOBS_DRIVER: 'redis', JOBS_REDIS_URL: redis.url };
    return { url, env, services: [killed, ...services] };
  },
};

/** Kills workers and restarts servers under a load of jobs, and says whether every check passed. */
export async function breakJobs(lifetime: Lifetime): Promise<boolean> {
  if (!canStart('mysql')) throw new Error('Install MariaDB: mariadbd is not on the PATH.');
  console.error('Jobs…');
  const results: (Verdict & { readonly name: string })[] = [];
  // Two at a time, because each spends much of its time waiting.
  for (const backends = Object.entries(BACKENDS); backends.length > 0; ) {
    const runs = backends.splice(0, 2).map(async ([name, open]) => {
      return { name, ...(await strike(await open(lifetime), lifetime)) };
    });
    // Both must end before the clean-up begins.
    await Promise.allSettled(runs);
    results.push(...(await Promise.all(runs)));
  }

  console.log('\n| Jobs on | Acknowledged | Run by a later attempt | Repeated | Checks |');
  console.log('|---|--:|--:|--:|---|');
  for (const { name, acknowledged, retried, repeated, violations } of results) {
    const checks = violations.length === 0 ? 'Passed' : `FAILED (${violations.length})`;
    console.log(`| ${[name, acknowledged, retried, repeated, checks].join(' | ')} |`);
  }
  for (const { name, violations } of results) {
    for (const violation of violations.slice(0, EXAMPLES)) console.log(`- ${name}: ${violation}`);
  }
  return results.every(({ violations }) => violations.length === 0);
}

async function onServer(dialect: 'postgres' | 'mysql', lifetime: Lifetime): Promise<Backend> {
  const server = await startDatabaseServer(dialect);
  lifetime.defer(server.remove);
  return { url: server.url, services: [server] };
}

async function strike({ url, env, services }: Backend, lifetime: Lifetime): Promise<Verdict> {
  const all: JobProcess[] = [];
  const living = () => all.filter(({ ending }) => ending !== 'SIGKILL');
  const expect = async (what: string, condition: (each: JobProcess) => boolean): Promise<void> => {
    if (await lifetime.until(() => living().every(condition), PATIENCE_MS)) return;
    const lines = living().flatMap(({ lastLines }) => lastLines);
    throw new Error(`On ${url}, the processes did not ${what}:\n${lines.join('\n')}`);
  };
  const underLoad = (): Promise<void> => {
    const goals = new Map(all.map((each) => [each, each.acknowledged.length + JOBS_BETWEEN]));
    return expect('enqueue', (each) => each.acknowledged.length >= (goals.get(each) ?? 0));
  };
  const start = (): JobProcess => {
    const started = new JobProcess({ ...env, DATABASE_URL: url, SYSTEM_BASE_PATH: tmpdir() });
    lifetime.defer(() => started.end('SIGKILL'));
    all.push(started);
    return started;
  };

  await createLedger(url);
  for (const victim of [start(), start()]) {
    await underLoad();
    await victim.end('SIGKILL');
    start();
  }
  for (const service of services) {
    await underLoad();
    await service.stop();
    await lifetime.pause(OUTAGE_MS);
    await service.start();
  }
  await underLoad();
  for (const each of living()) each.stopEnqueueing();
  await expect('empty the queue', ({ hasSeenEmptyQueue }) => hasSeenEmptyQueue);
  for (const each of living()) void each.end('SIGTERM');
  await expect('exit with 0', ({ ending }) => ending === 0);
  return auditLedger(
    url,
    all.flatMap(({ acknowledged }) => acknowledged),
  );
}
