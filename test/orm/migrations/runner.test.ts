import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { describe, expect, it, onTestFinished } from 'vitest';
import { column, connect, migrate, model } from '../../../src/orm/index.ts';
import { migrationStatus } from '../../../src/orm/migrations/runner.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { migration, project, projectFolder } from './project.ts';

const creates = (table: string, more = '') =>
  migration(
    `await schema.createTable('${table}', { id: column.id() }); ${more}`,
    `await schema.dropTable('${table}');`,
  );

describeEachDatabase('running migrations', (dialect) => {
  const states = async (app: Awaited<ReturnType<typeof project>>) =>
    (await migrationStatus(app.database, app)).map(({ name, state }) => `${name} ${state}`);

  it('runs each once, takes one merged out of order, and rolls back in the order run', async () => {
    const app = await project(dialect, { '1-a.ts': creates('a'), '3-c.ts': creates('c') });
    expect(await states(app)).toEqual(['1-a pending', '3-c pending']);
    expect(await app.database.kysely.introspection.getTables()).toEqual([]);
    expect(await app.migrate()).toEqual(['1-a', '3-c']);
    expect(await app.migrate()).toEqual([]);

    writeFiles(app.folder, { '2-b.ts': creates('b') });
    expect(await states(app)).toEqual(['1-a applied', '2-b pending', '3-c applied']);
    expect(await app.migrate()).toEqual(['2-b']);
    expect(await app.rollback(2)).toEqual(['2-b', '3-c']);
    expect(await app.tables()).toEqual(['a']);
    expect(await app.rollback(Infinity)).toEqual(['1-a']);
    expect(await app.rollback()).toEqual([]);
  });

  it('keeps the migrations before one that fails, and says what became of that one', async () => {
    const app = await project(dialect, {
      '1-a.ts': creates('a'),
      '2-b.ts': creates(
        'b',
        'await schema.raw`insert into a values (1)`; await schema.raw`select * from nope`;',
      ),
      '3-c.ts': creates('c'),
    });
    const error = await app.migrate().catch((thrown) => thrown);
    expect(error.code).toBe('E_MIGRATION_FAILED');
    expect(error.message).toMatch(/^The migration 2-b failed: .*nope/);
    expect(await states(app)).toEqual(['1-a applied', '2-b pending', '3-c pending']);
    if (dialect === 'mysql') {
      expect(error.message).toContain('MySQL cannot roll back');
      expect(await app.tables()).toEqual(['a', 'b']);
    } else {
      expect(error.message).toContain('Nothing of it was kept');
      expect(await app.tables()).toEqual(['a']);
      expect(await app.rows('select * from a')).toEqual([]);
    }
  });

  it('lets models work inside a migration', async () => {
    const app = await project(dialect);
    const columns = { id: column.id(), name: column.string() };
    await app.run(async (schema) => {
      await schema.createTable('users', columns);
      await Promise.all(['Ann', 'Bob'].map((name) => model('users', columns).create({ name })));
    });
    expect(await app.rows('select name from users order by name')).toEqual([
      { name: 'Ann' },
      { name: 'Bob' },
    ]);
  });

  it('carries on past a record whose file is gone, but cannot roll that back', async () => {
    const app = await project(dialect, { '1-a.ts': creates('a') });
    await app.migrate();
    rmSync(join(app.folder, '1-a.ts'));
    writeFiles(app.folder, { '2-b.ts': creates('b') });
    expect(await app.migrate()).toEqual(['2-b']);
    expect(await states(app)).toEqual(['1-a missing', '2-b applied']);
    await expect(app.rollback(2)).rejects.toThrow('The migration 1-a has no file');
    expect(await app.tables()).toEqual(['a', 'b']);
  });

  it('opens the records of format 1, and refuses a later format', async () => {
    const app = await project(dialect, {
      '20260101000000-create-posts.js': 'throw 1',
      '20260301000000-b.ts': creates('b'),
    });
    const fixture = readFileSync(
      join(projectRoot, 'test/fixtures/formats/migrations-v1.sql'),
      'utf8',
    );
    for (const statement of fixture.split(';').slice(0, -1)) await app.rows(statement);
    expect((await migrationStatus(app.database, app))[0]).toEqual({
      name: '20260101000000-create-posts',
      state: 'applied',
      appliedAt: new Date('2026-01-02T03:04:05.678Z'),
    });
    expect(await app.migrate()).toEqual(['20260301000000-b']);
    expect(await app.rows('select distinct format from neuron_migrations')).toEqual([
      { format: 1 },
    ]);
    await app.rows('update neuron_migrations set format = 2');
    await expect(app.migrate()).rejects.toThrow('a later version');
  });

  if (dialect !== 'postgres') return;

  it('leaves out the transaction when a file says so', async () => {
    const concurrently = creates(
      'a',
      'await schema.raw`create index concurrently fast on a (id)`;',
    );
    const app = await project(dialect, {
      '1-a.ts': `${concurrently}\nexport const transaction = false;`,
    });
    await app.migrate();
    expect(await app.rows(`select 1 from pg_indexes where indexname = 'fast'`)).toHaveLength(1);
  });
});

describe('the files of migrations', () => {
  it('are the same migrations once built, and other files are passed over', async () => {
    const others = {
      '1-a.d.ts': '!',
      '1-a.js.map': '!',
      '_helper.ts': '!',
      'a.test.ts': '!',
      '.gitkeep': '',
    };
    const app = await project('sqlite', { '1-a.ts': creates('a'), ...others });
    expect(await app.migrate()).toEqual(['1-a']);
    renameSync(join(app.folder, '1-a.ts'), join(app.folder, '1-a.js'));
    expect(await app.migrate()).toEqual([]);
    writeFiles(app.folder, { '1-a.ts': '', '10-c.ts': creates('c'), '2-b.ts': creates('b') });
    expect(await app.migrate()).toEqual(['2-b', '10-c']);
    writeFiles(app.folder, { '1-a.mjs': '' });
    await expect(app.migrate()).rejects.toThrow('two files named 1-a');
  });

  it('are all checked before any runs', async () => {
    const app = await project('sqlite', {
      '1-a.ts': creates('a'),
      '2-b.ts': 'export const upp = 1;',
    });
    await expect(app.migrate()).rejects.toThrow('2-b.ts must export a function named "up"');
    expect(await app.tables()).toEqual([]);
  });

  it('need a down to be rolled back', async () => {
    const app = await project('sqlite', { '1-a.ts': 'export function up() {}' });
    await app.migrate();
    await expect(app.rollback()).rejects.toThrow('must export a function named "down"');
    await expect(app.rollback(0)).rejects.toThrow('whole number');
  });

  it('do not run inside a transaction', async () => {
    const app = await project('sqlite', { '1-a.ts': creates('a') });
    await expect(app.database.transaction(app.migrate)).rejects.toThrow('cannot run in one');
  });

  it("run on the application's own Kysely", async () => {
    const kysely = new Kysely<any>({ dialect: new SqliteDialect({ database: new Sqlite() }) });
    const database = await connect(kysely);
    onTestFinished(() => database.close().then(() => kysely.destroy()));
    const folder = join(projectFolder({ 'm/1-a.ts': creates('a') }), 'm');
    await migrate(database, { folder });
    expect(await kysely.selectFrom('a').selectAll().execute()).toEqual([]);
  });
});
