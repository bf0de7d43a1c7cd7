// Each side gives `add(input)`, `fill(count)` and `work(handler)`, which gives a way to stop.
const { DATABASE_URL, REDIS_URL } = process.env;
const CONCURRENCY = 10;
const CHUNK = 500;

async function inChunks(count, addMany) {
  for (let left = count; left > 0; left -= CHUNK) {
    await addMany(Array.from({ length: Math.min(left, CHUNK) }, () => ({})));
  }
}

async function neuron(jobs) {
  const { boot } = await import('neuron-mvc');
  const { runWithoutListening } = await import('neuron-mvc/plugin');
  const open = (job) =>
    boot(new URL('config', import.meta.url), {
      settings: { jobs: { ...jobs, queues: { default: CONCURRENCY } } },
      setup: (app) => app.jobs.register('empty', job),
    });
  const empty = { run() {} };
  const app = await open(empty);
  await app.migrate();
  const add = (input) => app.jobs.enqueue(empty, input);
  const addAll = (inputs) => Promise.all(inputs.map(add));
  const addInTransaction = (inputs) => app.database.transaction(() => addAll(inputs));
  return {
    add,
    fill: (count) => inChunks(count, jobs.driver === 'redis' ? addAll : addInTransaction),
    async work(run) {
      const worker = await open({ run });
      void runWithoutListening(worker);
      return () => worker.close();
    },
  };
}

async function graphile() {
  const { Logger, makeWorkerUtils, run } = await import('graphile-worker');
  const options = { connectionString: DATABASE_URL, logger: new Logger(() => () => {}) };
  const utils = await makeWorkerUtils(options);
  await utils.migrate();
  const worker = {
    concurrentJobs: CONCURRENCY,
    localQueue: { size: CONCURRENCY + 1 },
    completeJobBatchDelay: 0,
    failJobBatchDelay: 0,
  };
  const toSpec = (payload) => ({ identifier: 'empty', payload });
  return {
    add: (input) => utils.addJob('empty', input),
    fill: (count) => inChunks(count, (inputs) => utils.addJobs(inputs.map(toSpec))),
    async work(empty) {
      const taskList = { empty };
      const runner = await run({ ...options, taskList, noHandleSignals: true, preset: { worker } });
      return () => runner.stop();
    },
  };
}

async function pgBoss() {
  const { PgBoss } = await import('pg-boss');
  const boss = new PgBoss({ connectionString: DATABASE_URL, useListenNotify: true });
  await boss.start();
  await boss.createQueue('empty', { notify: true });
  const toSpec = (data) => ({ data });
  return {
    add: (input) => boss.send('empty', input),
    fill: (count) => inChunks(count, (inputs) => boss.insert('empty', inputs.map(toSpec))),
    async work(handler) {
      const options = { batchSize: CONCURRENCY, burstWhenBatchFull: true };
      await boss.work('empty', options, (jobs) =>
        Promise.all(jobs.map(({ data }) => handler(data))),
      );
      return () => boss.offWork('empty', { wait: true });
    },
  };
}

async function bullmq() {
  const { Queue, Worker } = await import('bullmq');
  const { Redis } = await import('ioredis');
  const connection = new Redis(REDIS_URL, { maxRetriesPerRequest: null });
  const queue = new Queue('empty', { connection });
  const toSpec = (data) => ({ name: 'empty', data });
  return {
    add: (input) => queue.add('empty', input),
    fill: (count) => inChunks(count, (inputs) => queue.addBulk(inputs.map(toSpec))),
    work(handler) {
      const options = { connection, concurrency: CONCURRENCY, removeOnComplete: { count: 10_000 } };
      const worker = new Worker('empty', async ({ data }) => handler(data), options);
      return () => worker.close();
    },
  };
}

export const SIDES = {
  'graphile-worker': graphile,
  'pg-boss': pgBoss,
  'neuron-mvc on PostgreSQL': () => neuron({ driver: 'database' }),
  BullMQ: bullmq,
  'neuron-mvc on Redis': () => neuron({ driver: 'redis', redis_url: REDIS_URL }),
};
