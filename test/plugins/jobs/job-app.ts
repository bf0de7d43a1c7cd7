import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from 'neuron-mvc';
import { type Job, job } from 'neuron-mvc/jobs';
import { runWithoutListening } from 'neuron-mvc/plugin';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';
import { createDatabase, describeEachDatabase } from '../../helpers/databases.ts';
import { hasRedis, RedisServer } from '../../helpers/redis-server.ts';
import type { Files } from '../../helpers/temp-folder.ts';

type Sections = Record<string, Record<string, unknown>>;

export const WITH_JOBS = { 'config/neuron.yaml': 'system:\n  plugins: [jobs]\n' };

/** One database, and perhaps one Redis, that the applications of a suite share. */
export class Backend {
  url = '';
  redis: RedisServer | undefined;
  #isMigrated = false;
  #isClean = true;

  /** Boots an application with these jobs. The first of a test finds the queue empty. */
  async boot(jobs: Record<string, Job<any, any>> = {}, sections: Sections = {}, files: Files = {}) {
    const folder = appFolder({ ...WITH_JOBS, ...files });
    const app = await boot(join(folder, 'config'), {
      env: {},
      settings: {
        ...sections,
        database: { url: this.url, ...sections.database },
        jobs: { ...this.settings, ...sections.jobs },
        logging: { destination: 'file', file: 'test.log', format: 'json' },
      },
      setup(booting) {
        for (const [name, each] of Object.entries(jobs)) booting.jobs.register(name, each);
      },
    });
    onTestFinished(() => app.close());
    if (!sections.database?.url) await this.#prepare(app);
    return Object.assign(app, {
      work: () => void runWithoutListening(app),
      logged: () => readFileSync(join(folder, 'test.log'), 'utf8'),
      states: async () => (await app.jobs.list()).map(({ state }) => state),
    });
  }

  get settings() {
    const redis = this.redis && { driver: 'redis', redis_url: this.redis.url, redis_timeout: 20 };
    return { poll_interval: 0.02, ...redis };
  }

  async #prepare(app: Awaited<ReturnType<typeof boot>>) {
    const { kysely } = app.database;
    if (!this.#isMigrated) {
      await app.migrate();
      await kysely.schema.createTable('notes').addColumn('text', 'varchar(50)').execute();
      this.#isMigrated = true;
    }
    if (!this.#isClean) {
      for (const table of ['neuron_jobs', 'neuron_job_outbox', 'neuron_job_schedules', 'notes']) {
        await kysely.deleteFrom(table).execute();
      }
      await this.redis?.command('flushall');
      this.#isClean = true;
    }
    onTestFinished(() => {
      this.#isClean = false;
    });
  }
}

export function useBackend(dialect: 'sqlite' | 'postgres' | 'mysql', withRedis = false) {
  const backend = new Backend();
  let drop: () => Promise<void>;
  beforeAll(async () => {
    ({ url: backend.url, drop } = await createDatabase(dialect));
    if (withRedis)
      backend.redis = await RedisServer.start(['appendonly yes', 'appendfsync always']);
  });
  afterAll(async () => {
    await backend.redis?.stop();
    await drop();
  });
  return backend;
}

export function describeEachDriver(title: string, suite: (backend: Backend) => void) {
  describeEachDatabase(title, (dialect) => suite(useBackend(dialect)));
  describe.skipIf(!hasRedis)(`${title} on redis`, () => suite(useBackend('sqlite', true)));
}

/** A job that notes its inputs. */
export function recorder(options: Omit<Job<any, any>, 'run'> = {}) {
  const ran: any[] = [];
  return { ran, record: job<any, any>({ ...options, run: (input) => void ran.push(input) }) };
}

/** A promise that the test resolves. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  onTestFinished(open);
  return { open, opened };
}

export const until = <T>(read: () => T) => expect.poll(read, { interval: 10 });
