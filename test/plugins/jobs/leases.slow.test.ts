import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { job } from 'neuron-mvc/jobs';
import { describe, expect, it } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';
import { hasRedis } from '../../helpers/redis-server.ts';
import { startNeuron } from '../../helpers/run-neuron.ts';
import {
  type Backend,
  describeEachDriver,
  gate,
  recorder,
  useBackend,
  WITH_JOBS,
} from './job-app.ts';

const HANGING = `import { job } from 'neuron-mvc/jobs';
export default job({
  run: (name, { attempt, signal }) => new Promise((resolve) => {
    console.log('started', name, attempt);
    signal.onabort = () => resolve(console.log('aborted', name));
  }),
});`;

/** `neuron jobs:work`, whose jobs never end by themselves. */
function startWorker({ url, settings }: Backend) {
  const folder = appFolder({
    'config/neuron.yaml': `${WITH_JOBS['config/neuron.yaml']}database: { url: '${url}' }
jobs: ${JSON.stringify({ ...settings, lease: 1, in_process: false })}`,
    'app/jobs/twice.js': HANGING,
    'app/jobs/once.js': HANGING,
  });
  return startNeuron(folder, ['jobs:work']);
}

describeEachDriver('a lease', (backend) => {
  it('passes from a silent worker to another, costs an attempt, and aborts the first', async () => {
    const attempts: number[] = [];
    const { open, opened } = gate();
    const twice = job({
      attempts: 2,
      run: (_: string, { attempt }) => attempts.push(attempt) && opened,
    });
    const single = recorder({ attempts: 1 });
    const app = await backend.boot({ twice, once: single.record });
    await app.jobs.enqueue(twice, 'twice');
    await app.jobs.enqueue(single.record, 'once');
    const worker = startWorker(backend);
    await worker.printed(/started twice 1/);
    await worker.printed(/started once 1/);

    // Frozen inside a write, it would hold a lock that a killed worker gives up.
    await app.database.transaction(async () => {
      await app.database.kysely.updateTable('neuron_jobs').set({ format: 1 }).execute();
      worker.process.kill('SIGSTOP');
    });
    app.work();
    await expect
      .poll(() => app.jobs.list())
      .toMatchObject([
        {
          name: 'once',
          state: 'failed',
          attempts: 1,
          error: expect.stringContaining('no attempt left'),
        },
        { name: 'twice', state: 'running', attempts: 2 },
      ]);

    worker.process.kill('SIGCONT');
    await worker.printed(/aborted twice/);
    worker.process.kill('SIGTERM');
    const { code, stdout, stderr } = await worker.ended;
    expect([code, stderr]).toEqual([0, expect.stringContaining('The job twice lost its lease')]);
    expect(stdout).not.toContain('Listening');
    expect(await app.states()).toEqual(['failed', 'running']);
    open();
    await expect.poll(app.states).toEqual(['failed']);
    expect([attempts, single.ran]).toEqual([[2], []]);
  });

  it('is renewed while a slow job runs', async () => {
    let starts = 0;
    const slow = job({ run: (_: undefined, { signal }) => sleep(2600, starts++, { signal }) });
    const app = await backend.boot({ slow }, { jobs: { lease: 2 } });
    app.work();
    await app.jobs.enqueue(slow);
    await expect.poll(() => app.jobs.list({ state: 'finished' })).toMatchObject([{ attempts: 1 }]);
    expect(starts).toBe(1);
  });
});

describe.skipIf(!hasRedis)('while Redis is down', () => {
  const backend = useBackend('sqlite', true);

  it('jobs wait in the outbox, also for a later process, and a running one is aborted', async () => {
    const { ran, record } = recorder();
    const events: string[] = [];
    const held = job({
      async run(_: undefined, { attempt, signal }) {
        events.push(`attempt ${attempt}`);
        if (attempt === 1)
          events.push(await once(signal, 'abort').then(() => signal.reason.message));
      },
    });
    const settings = { jobs: { lease: 1 } };
    const app = await backend.boot({ record, held }, settings);
    await app.jobs.enqueue(held);
    app.work();
    await expect.poll(() => events).toHaveLength(1);

    await backend.redis!.kill();
    await app.jobs.enqueue(record, 'alone');
    await app.database.transaction(() => app.jobs.enqueue(record, 'committed'));
    await expect
      .poll(() => events)
      .toEqual(['attempt 1', expect.stringContaining('lost its lease')]);
    await app.close();

    const next = await backend.boot({ record, held }, settings);
    next.work();
    await backend.redis!.restart();
    await expect
      .poll(() => [ran.toSorted(), events[2]])
      .toEqual([['alone', 'committed'], 'attempt 2']);
    await expect
      .poll(() => next.database.kysely.selectFrom('neuron_job_outbox').selectAll().execute())
      .toEqual([]);
  });
});
