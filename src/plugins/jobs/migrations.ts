import { column } from 'neuron-mvc/orm';
import type { PluginMigration } from 'neuron-mvc/plugin';

/** Times are milliseconds since 1970, which the three databases compare and add alike. */
export const migrations: Record<string, PluginMigration> = {
  create_jobs: {
    async up(schema) {
      await schema.createTable('neuron_jobs', {
        id: column.uuid().primary(),
        format: column.integer(),
        name: column.string(200),
        queue: column.string(64),
        priority: column.integer(),
        payload: column.text(),
        state: column.string(16),
        attempts: column.integer(),
        fence: column.integer(),
        uniqueKey: column.string(64).nullable(),
        error: column.text().nullable(),
        createdAt: column.bigint(),
        dueAt: column.bigint(),
      });
      if (schema.dialect === 'postgres') {
        // Partial, so that each change of state writes fewer entries, and no plan can mix them up.
        await schema.raw`create index neuron_jobs_next on neuron_jobs (queue, priority, due_at, id) where state = 'waiting'`;
        await schema.raw`create index neuron_jobs_due on neuron_jobs (state, due_at) where state <> 'waiting'`;
        await schema.raw`create unique index neuron_jobs_unique on neuron_jobs (unique_key) where unique_key is not null`;
        return;
      }
      const next = ['queue', 'state', 'priority', 'due_at', 'id'];
      await schema.addIndex('neuron_jobs', next, { name: 'neuron_jobs_next' });
      await schema.addIndex('neuron_jobs', ['state', 'due_at'], { name: 'neuron_jobs_due' });
      await schema.addIndex('neuron_jobs', ['unique_key'], {
        name: 'neuron_jobs_unique',
        unique: true,
      });
    },
    down: (schema) => schema.dropTable('neuron_jobs'),
  },
  create_outbox: {
    up: (schema) =>
      schema.createTable('neuron_job_outbox', {
        id: column.uuid().primary(),
        format: column.integer(),
        job: column.text(),
        createdAt: column.bigint(),
      }),
    down: (schema) => schema.dropTable('neuron_job_outbox'),
  },
  create_schedules: {
    up: (schema) =>
      schema.createTable('neuron_job_schedules', {
        name: column.string(64).primary(),
        format: column.integer(),
        cron: column.text(),
        lastTick: column.bigint(),
      }),
    down: (schema) => schema.dropTable('neuron_job_schedules'),
  },
};
