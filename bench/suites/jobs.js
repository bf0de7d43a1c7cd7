import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { tsImport } from 'tsx/esm/api';
import { median, printTable, whole } from '../harness/report.js';
import { SIDES } from '../servers/jobs/sides.js';

const ROUNDS = 3;
const BACKLOG_FACTOR = 20;
const DELAYS = 100;
const IDLE_MS = 10;
const PATIENCE_MS = 120_000;
const GROUPS = [
  { ours: 'neuron-mvc on PostgreSQL', peers: ['graphile-worker', 'pg-boss'] },
  { ours: 'neuron-mvc on Redis', peers: ['BullMQ'] },
];

export async function jobs(stage, { jobs: count }) {
  const { startDatabaseServer } = await tsImport(
    '../../test/helpers/database-server.ts',
    import.meta.url,
  );
  const postgres = await startDatabaseServer('postgres', ['-c', 'fsync=on']);
  const env = {
    NODE_ENV: 'production',
    DATABASE_URL: postgres.url,
    REDIS_URL: await stage.redis(),
  };
  const children = [];
  const start = (name) => {
    const script = join(stage.folder, 'jobs/index.js');
    children.push(fork(script, [name], { env, execPath: stage.node }));
    return callerOf(children.at(-1), name);
  };
  try {
    const sides = [];
    for (const name of Object.keys(SIDES)) {
      sides.push({
        name,
        producer: await start(name),
        worker: await start(name),
        rates: [],
        deepRates: [],
      });
    }
    await measure(sides, count);
    report(sides, count);
  } finally {
    for (const child of children) child.kill('SIGKILL');
    await postgres.remove();
  }
}

/** Resolves once the child is ready, with a function that calls it. */
async function callerOf(child, name) {
  const ended = new AbortController();
  child.once('exit', () => ended.abort(new Error(`A process of ${name} ended.`)));
  const answer = async () => {
    const timer = setTimeout(() => ended.abort(new Error(`${name} hangs.`)), PATIENCE_MS).unref();
    const [[result]] = await once(child, 'message', { signal: ended.signal });
    clearTimeout(timer);
    return result;
  };
  await answer();
  return (...call) => {
    child.send(call);
    return answer();
  };
}

async function measure(sides, count) {
  // The first round warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { producer, worker, rates } of sides) {
      await producer('fill', count);
      const rate = await worker('drain', count);
      if (round > 0) rates.push(rate);
    }
  }
  for (const side of sides) side.delays = await delaysOf(side, Math.min(count, DELAYS));
  for (const { producer } of sides) await producer('fill', count * (BACKLOG_FACTOR + ROUNDS));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { worker, deepRates } of sides) deepRates.push(await worker('drain', count));
  }
}

async function delaysOf({ producer, worker }, count) {
  await worker('start');
  await sleep(500);
  const delays = [];
  while (delays.length < count) {
    const received = worker('receive');
    await sleep(IDLE_MS);
    await producer('send');
    delays.push(await received);
  }
  await worker('stop');
  return delays.toSorted((a, b) => a - b);
}

function report(sides, count) {
  const named = (name) => sides.find((side) => side.name === name);
  const backlog = `With ${whole(count * BACKLOG_FACTOR)} waiting`;
  for (const { ours, peers } of GROUPS) {
    const best = Math.max(...peers.map((name) => median(named(name).rates)));
    const rows = [...peers, ours]
      .map(named)
      .map(({ name, rates, deepRates, delays }) => [
        name,
        whole(median(rates)),
        `${whole(Math.min(...rates))}–${whole(Math.max(...rates))}`,
        `${(median(rates) / best).toFixed(2)}×`,
        `${whole(median(deepRates))} (${(median(deepRates) / median(rates)).toFixed(2)}×)`,
        median(delays).toFixed(1),
        delays[Math.ceil(delays.length * 0.99) - 1].toFixed(1),
      ]);
    const heading = [`${whole(count)} empty jobs`, 'Jobs/s', 'Spread', 'Ratio', backlog];
    printTable([...heading, 'Start, ms', 'Start p99, ms'], rows);
  }
}
