import { expect, it } from 'vitest';
import { column, model, type Schema } from '../../../src/orm/index.ts';
import { generateMigration } from '../../../src/orm/migrations/generate.ts';
import { migrate, migrationStatus, rollback } from '../../../src/orm/migrations/runner.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { migration, project } from './project.ts';

const creates = (table: string) => ({
  up: (schema: Schema) => schema.createTable(table, { id: column.id(), note: column.text() }),
  down: (schema: Schema) => schema.dropTable(table),
});
const [MAIL, JOBS] = ['mail/001_create', 'jobs/001_create'];
const provided = new Map([
  [MAIL, creates('neuron_mail')],
  [JOBS, creates('neuron_jobs')],
]);

describeEachDatabase('migrations that are given in code', (dialect) => {
  const open = async () => {
    const app = await project(dialect, { '1-a.ts': migration(''), '2-b.ts': migration('') });
    return { ...app, options: { folder: app.folder, provided } };
  };

  it('run once, in the order given, before those of the folder', async () => {
    const { database, options, tables } = await open();
    const order = [MAIL, JOBS, '1-a', '2-b'];
    expect(await migrationStatus(database, options)).toEqual(
      order.map((name) => ({ name, state: 'pending', appliedAt: null })),
    );
    expect(await migrate(database, options)).toEqual(order);
    expect(await migrate(database, options)).toEqual([]);
    expect((await tables()).sort()).toEqual(['neuron_jobs', 'neuron_mail']);
  });

  it('are not counted as steps, and are undone last of all', async () => {
    const app = await open();
    const { database, options } = app;
    await app.migrate();
    await migrate(database, options);
    expect(await rollback(database, options)).toEqual(['2-b']);
    expect(await rollback(database, { ...options, steps: 5 })).toEqual(['1-a']);
    await app.migrate();
    const all = { ...options, steps: Infinity };
    expect(await rollback(database, all)).toEqual(['2-b', '1-a', JOBS, MAIL]);
    expect(await app.tables()).toEqual([]);
  });

  it('stay, and block nothing, once their plugin is off', async () => {
    const app = await open();
    await app.migrate();
    await migrate(app.database, app.options);
    expect(await app.rollback()).toEqual(['2-b']);
    const fewer = { folder: app.folder, provided: new Map([...provided].slice(1)) };
    expect(await rollback(app.database, { ...fewer, steps: Infinity })).toEqual(['1-a', JOBS]);
    expect(await app.tables()).toEqual(['neuron_mail']);
    expect(await migrationStatus(app.database, fewer)).toContainEqual(
      expect.objectContaining({ name: MAIL, state: 'missing' }),
    );
  });

  it('are all checked before any is run or undone', async () => {
    const { database, folder, options, tables } = await open();
    const only = (name: string) => ({
      folder,
      steps: Infinity,
      provided: new Map([[name, { up() {} }]]),
    });
    await expect(migrate(database, only('plain'))).rejects.toThrow('"plain" needs a slash');
    await migrate(database, options);
    await expect(rollback(database, only(JOBS))).rejects.toThrow(`${JOBS} has no "down"`);
    await expect(rollback(database, only('jobs/000_older'))).rejects.toThrow(
      `${JOBS} has run, but this version of jobs does not have it`,
    );
    expect(await tables()).toHaveLength(2);
    expect(await rollback(database, options)).toEqual(['2-b']);
  });

  it('make tables that the comparison leaves alone, even under a model', async () => {
    const { database, options } = await open();
    await migrate(database, options);
    for (const models of [[], [model('neuron_jobs', { id: column.id() })]]) {
      expect(await generateMigration(database, models, options)).toBeUndefined();
      expect((await sync(database, models, { allowDataLoss: true })).sql).toBe('');
    }
  });

  it('take no table from an application that has none of them', async () => {
    const app = await project(dialect);
    await app.migrateTo([model('neuron_layers', { id: column.id() })]);
    expect(await app.tables()).toEqual(['neuron_layers']);
  });

  if (dialect !== 'postgres') return;

  it('can leave out the transaction', async () => {
    const { database, folder, rows } = await open();
    const up = (schema: Schema) => schema.raw`create index concurrently fast on neuron_jobs (id)`;
    const more = new Map<string, any>([...provided, ['jobs/002', { up, transaction: false }]]);
    await migrate(database, { folder, provided: more });
    expect(await rows(`select 1 from pg_indexes where indexname = 'fast'`)).toHaveLength(1);
  });
});
