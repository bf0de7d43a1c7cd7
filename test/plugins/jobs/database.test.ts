import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { type Application, connect } from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';
import { currentAmbient } from 'neuron-mvc/plugin';
import { describe, expect, it, onTestFinished } from 'vitest';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { hasRedis } from '../../helpers/redis-server.ts';
import { gate, recorder, until, useBackend } from './job-app.ts';

const write = ({ database }: Application, text: string) =>
  database.kysely.insertInto('notes').values({ text }).execute();
const notes = async ({ database }: Application) =>
  (await database.kysely.selectFrom('notes').selectAll().execute()).map(({ text }) => text);

describeEachDatabase('the database driver', (dialect) => {
  const backend = useBackend(dialect);

  it('commits the writes of a transactional job once, with the jobs that it enqueues', async () => {
    const { ran, record } = recorder();
    const pay = job({
      transactional: true,
      backoff: 0,
      async run(_: undefined, { app, attempt }) {
        await write(app, `attempt ${attempt}`);
        await app.jobs.enqueue(record, attempt);
        if (attempt === 1) throw new Error('No');
      },
    });
    const app = await backend.boot({ pay, record }, { jobs: { sqlite_timeout: 60 } });
    app.work();
    await app.jobs.enqueue(pay);
    await until(() => app.jobs.list({ state: 'finished' })).toHaveLength(2);
    expect([await notes(app), ran]).toEqual([['attempt 2'], [2]]);
  });

  it('runs more transactional jobs than it has connections, and leaves some free', async () => {
    let [running, most] = [0, 0];
    const pay = job({
      transactional: true,
      async run(text: string, { app }) {
        most = Math.max(most, ++running);
        await write(app, text);
        running--;
      },
    });
    const app = await backend.boot(
      { pay },
      { database: { pool_size: 2 }, jobs: { sqlite_timeout: 60 } },
    );
    for (const text of 'abcde') await app.jobs.enqueue(pay, text);
    app.work();
    await until(async () => (await notes(app)).toSorted()).toEqual([...'abcde']);
    expect(most).toBe(1);
  });

  if (dialect === 'sqlite') {
    it('rolls back a transactional job that holds SQLite for too long', async () => {
      const { opened } = gate();
      const hog = job({
        transactional: true,
        attempts: 1,
        run: (_: undefined, { app }) => write(app, 'never').then(() => opened),
      });
      const app = await backend.boot({ hog }, { jobs: { sqlite_timeout: 0.05 } });
      await app.jobs.enqueue(hog);
      app.work();
      await until(() => app.jobs.list()).toMatchObject([
        { state: 'failed', error: expect.stringContaining('more than 0.05 s') },
      ]);
      expect(await notes(app)).toEqual([]);
    });

    it('only reads while it is idle', async () => {
      const { record } = recorder();
      const app = await backend.boot({ record });
      await app.jobs.enqueue(record, 1, { delay: 3600 });
      const verbs: string[] = [];
      app.database.onQuery((query) => verbs.push(query.sql.split(' ')[0]!));
      app.work();
      await until(() => verbs.length).toBeGreaterThan(20);
      expect(new Set(verbs)).toEqual(new Set(['select']));
    });

    it('says what to do when its table is missing', async () => {
      const { record } = recorder();
      const app = await backend.boot({ record }, { database: { url: 'sqlite::memory:' } });
      await expect(app.jobs.enqueue(record)).rejects.toThrow(
        /neuron_jobs. Run "neuron db:migrate"/,
      );
      app.work();
      await until(app.logged).toMatch(/The job queue .* is unavailable: .*db:migrate/);
    });
    return;
  }

  it('rolls back a transactional job that another worker has taken over', async () => {
    const [first, second] = [gate(), gate()];
    const started: number[] = [];
    const pay = job({
      transactional: true,
      async run(_: undefined, { app, attempt }) {
        await write(app, `attempt ${attempt}`);
        started.push(attempt);
        await (attempt === 1 ? first : second).opened;
      },
    });
    const app = await backend.boot({ pay }, { jobs: { lease: 3600 } });
    await app.jobs.enqueue(pay);
    app.work();
    await until(() => started).toEqual([1]);
    await app.database.kysely.updateTable('neuron_jobs').set({ due_at: 0 }).execute();
    await until(() => started).toEqual([1, 2]);
    first.open();
    await until(app.logged).toContain('lost its lease');
    second.open();
    await until(app.states).toEqual([]);
    expect(await notes(app)).toEqual(['attempt 2']);
  });

  it('is not held up by an open transaction that has enqueued, and waits for its commit', async () => {
    const { open, opened } = gate();
    const { ran, record } = recorder();
    const app = await backend.boot({ record });
    const enqueued = gate();
    const slow = app.database.transaction(() =>
      app.jobs
        .enqueue(record, 'late')
        .then(enqueued.open)
        .then(() => opened),
    );
    await enqueued.opened;
    for (const text of 'abc') await app.jobs.enqueue(record, text);
    app.work();
    await until(() => app.jobs.list({ state: 'finished' })).toHaveLength(3);
    expect(ran).not.toContain('late');
    open();
    await slow;
    await until(() => ran).toContain('late');
  });

  it('wakes the workers of its own process', async () => {
    const { ran, record } = recorder();
    const app = await backend.boot({ record }, { jobs: { poll_interval: 3600 } });
    app.work();
    for (const count of [1, 2, 3]) {
      await app.jobs.enqueue(record);
      await until(() => ran).toHaveLength(count);
    }
  });

  if (dialect !== 'postgres') return;

  it('wakes the workers of other processes, also after a lost connection', async () => {
    const { ran, record } = recorder();
    const web = await backend.boot({ record });
    const worker = await backend.boot({ record }, { jobs: { poll_interval: 3600 } });
    const admin = await connect(backend.url);
    onTestFinished(() => admin.close());
    const listeners = async () => {
      const { rows } = await sql<{ pid: number }>`select pid from pg_stat_activity
        where datname = current_database() and query like 'listen%' and state = 'idle'`.execute(
        admin.kysely,
      );
      return rows.map(({ pid }) => pid);
    };
    worker.work();
    await until(listeners).toHaveLength(1);
    const [lost] = await listeners();
    await sql`select pg_terminate_backend(${lost})`.execute(admin.kysely);
    await until(async () => (await listeners()).filter((pid) => pid !== lost)).toHaveLength(1);

    await web.jobs.enqueue(record, 'at once');
    await until(() => ran).toEqual(['at once']);
  });
});

describe('format 1', () => {
  const fixture = JSON.parse(
    readFileSync(join(projectRoot, 'test/fixtures/formats/jobs-v1.json'), 'utf8'),
  );
  const backend = useBackend('sqlite');
  const seen: unknown[] = [];
  const digest = job({
    run: (input: unknown, { attempt }) => seen.push([input, attempt, currentAmbient()]),
  });
  const input = { userId: 7, since: new Date('2026-01-01T00:00:00Z') };
  const ambient = { timezone: 'Europe/Berlin', requestId: 'r-1' };
  const insert = (app: Application, table: string, changes = {}) =>
    app.database.kysely
      .insertInto(table)
      .values({ ...fixture[table], ...changes })
      .execute();

  it('opens in the database, and a later format is kept', async () => {
    const schedule = { nightly: { cron: '0 3 1 1 *', job: 'digest' } };
    const app = await backend.boot({ digest }, { jobs: { schedule }, system: { timezone: 'UTC' } });
    await insert(app, 'neuron_jobs');
    await insert(app, 'neuron_jobs', { id: crypto.randomUUID(), format: 2 });
    await insert(app, 'neuron_job_schedules');
    app.work();
    await until(() => app.jobs.list()).toMatchObject([
      {
        state: 'failed',
        error: expect.stringContaining('format 2, and this release reads format 1'),
      },
    ]);
    await until(() => seen).toHaveLength(2);
    expect(seen.splice(0)).toEqual(
      expect.arrayContaining([
        [input, 2, ambient],
        [undefined, 1, { timezone: 'UTC' }],
      ]),
    );
  });

  describe.skipIf(!hasRedis)('with Redis', () => {
    const onRedis = useBackend('sqlite', true);

    it('opens in the outbox and in Redis', async () => {
      const app = await onRedis.boot({ digest });
      await insert(app, 'neuron_job_outbox');
      for (const command of fixture.redis) await onRedis.redis!.command(...command);
      app.work();
      await until(() => seen).toHaveLength(2);
      expect(seen.splice(0)).toEqual(
        expect.arrayContaining([
          [input, 1, ambient],
          [input, 2, ambient],
        ]),
      );
    });
  });
});
