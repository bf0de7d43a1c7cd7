import { describe, expect, it, onTestFinished } from 'vitest';
import { column, connect, migrate, model } from '../../../src/orm/index.ts';
import { generateMigration } from '../../../src/orm/migrations/generate.ts';
import { rollback } from '../../../src/orm/migrations/runner.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { describeEachServer } from '../../helpers/databases.ts';
import { project } from './project.ts';

const id = column.id();

describeEachServer('a table in another schema', (dialect) => {
  it('is created, changed and dropped there', async () => {
    const app = await project(dialect);
    const other = `${new URL(app.url).pathname.slice(1)}_billing`;
    if (dialect === 'mysql') {
      await app.rows(`create database ${other}`);
      onTestFinished(() => app.script(`drop table if exists users;\ndrop database ${other}`));
    }
    const bills = (own: object) => model(`${other}.bills`, { id, ...own }) as any;
    const parentId = column.integer().nullable().references(`${other}.bills.id`);
    const Bill = bills({ code: column.string(9).unique(), parentId });
    const User = model('users', { id, billId: column.integer().references(() => Bill) });
    await app.migrateTo([Bill, User]);
    await User.create({ billId: (await Bill.create({ code: 'a' })).id });
    await app.migrateTo(
      [bills({ number: column.string(5).renamedFrom('code').index(), parentId }), User],
      true,
    );
    expect(await app.rows(`select number from ${other}.bills`)).toEqual([{ number: 'a' }]);
    await app.rollback(2);
    expect((await app.tables()).filter((name) => /bills/.test(name))).toEqual([]);
  });
});

it('says that SQLite has no schemas', async () => {
  const app = await project('sqlite');
  await expect(sync(app.database, [model('billing.bills', { id })])).rejects.toThrow(
    'SQLite has no schemas',
  );
  expect(await app.tables()).toEqual([]);
});

describe.skipIf(!process.env.TEST_POSTGRES_URL)('a second schema on postgres', () => {
  const notes = (length: number) => model('notes', { id, title: column.string(length).unique() });
  async function connectWith(url: string, path: string) {
    const database = await connect(
      `${url}?options=${encodeURIComponent(`-c search_path=${path}`)}`,
    );
    onTestFinished(() => database.close());
    return database;
  }

  it('carries on with the tables and records of a later schema', async () => {
    const app = await project('postgres');
    await app.migrateTo([notes(9)]);
    await notes(9).create({ title: 'Kept' });
    await app.rows('create schema app');
    const database = await connectWith(app.url, 'app,public');

    expect(await migrate(database, app)).toEqual([]);
    await generateMigration(database, [notes(20)], app);
    expect(await migrate(database, app)).toHaveLength(1);
    expect(await migrate(database, app)).toEqual([]);
    expect(await notes(20).all()).toMatchObject([{ title: 'Kept' }]);
    expect(await app.rows("select * from pg_tables where schemaname = 'app'")).toEqual([]);
    await app.expectToMatch([notes(20)]);
  });

  it('takes a table of a later schema for its own where no records claim it', async () => {
    const app = await project('postgres');
    await sync(app.database, [notes(9)]);
    await app.rows('create schema app');
    const database = await connectWith(app.url, 'app,public');
    await generateMigration(database, [notes(20)], app);
    await migrate(database, app);
    await app.expectToMatch([notes(20)]);
    expect((await sync(database, [notes(20)], { dryRun: true })).sql).toBe('');
  });

  it.each(['tenant', 'tenant,public'])(
    'has migrations of its own with search_path %s',
    async (path) => {
      const app = await project('postgres');
      await app.migrateTo([notes(9)]);
      await app.migrateTo([notes(20)]);
      const before = await app.catalogue();
      await app.rows('create schema tenant');
      if (path.includes('public'))
        await app.rows(
          'create table tenant.neuron_migrations (like neuron_migrations including all)',
        );
      const tenant = await connectWith(app.url, path);

      const { warnings } = await sync(tenant, [notes(20)], { dryRun: true });
      expect(warnings).toEqual(path === 'tenant' ? [] : ['The new table notes hides public.notes']);
      expect(await migrate(tenant, app)).toHaveLength(2);
      expect((await sync(tenant, [notes(20)])).sql).toBe('');
      await notes(20).create({ title: 'Mine' });
      expect(
        await app.rows('select title from tenant.notes union all select title from public.notes'),
      ).toEqual([{ title: 'Mine' }]);
      expect(await rollback(tenant, { folder: app.folder, steps: Infinity })).toHaveLength(2);
      expect(await app.catalogue()).toEqual(before);
      expect(await app.migrate()).toEqual([]);
    },
  );
});
