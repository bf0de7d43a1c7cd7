import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { belongsToMany, column, model } from '../../../src/orm/index.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { ALL, Label } from './models.ts';
import { project } from './project.ts';

const id = column.id();
const owner = column.integer().references('users', { onDelete: 'cascade' });
const BEFORE = [
  model('users', {
    id,
    name: column.string(20).unique(),
    price: column.decimal(),
    age: column.integer(),
  }),
  model('posts', { id, userId: owner.unique() }),
  Label,
];
const AFTER = [
  model('users', {
    id,
    title: column.string(90).renamedFrom('name').index(),
    price: column.decimal(14, 3),
  }),
  model('posts', {
    id,
    ownerId: owner.renamedFrom('user_id'),
    teamId: column.integer().nullable().references('teams'),
  }),
  model('teams', { id }),
  Label,
];

describeEachDatabase('sync', (dialect) => {
  async function withRows() {
    const app = await project(dialect);
    await sync(app.database, BEFORE);
    await app.rows(`insert into users values (1, 'Ann', '19.90', 30)`);
    await app.rows('insert into posts values (1, 1)');
    return app;
  }

  it('creates the tables, with no record of a migration', async () => {
    const app = await project(dialect);
    const planned = await sync(app.database, ALL, { dryRun: true });
    expect(await app.tables()).toEqual([]);
    expect((await sync(app.database, ALL)).sql).toBe(planned.sql);
    await app.expectToMatch(ALL);
    expect(await app.database.kysely.introspection.getTables()).toHaveLength(6);
  });

  it('shows in a dry run the very SQL that it then runs, with the flag', async () => {
    const app = await withRows();
    const planned = await sync(app.database, AFTER, { dryRun: true });
    expect(planned.losses).toEqual(['users.age is dropped']);
    await expect(sync(app.database, AFTER)).rejects.toMatchObject({ code: 'E_DATA_LOSS' });
    await app.expectToMatch(BEFORE);

    expect((await sync(app.database, AFTER, { allowDataLoss: true })).sql).toBe(planned.sql);
    await app.expectToMatch(AFTER);
    expect(await app.rows('select * from users')).toEqual([
      { id: 1, title: 'Ann', price: '19.900' },
    ]);
  });

  it('writes a script that does the same when another client runs it', async () => {
    const app = await withRows();
    const options = { dryRun: true, outputFolder: join(app.root, 'sql/new') };
    const { file } = await sync(app.database, AFTER, options);
    expect((await sync(app.database, AFTER, options)).file).not.toBe(file);
    await app.database.kysely.connection().execute(async (kysely) => {
      for (const statement of readFileSync(file!, 'utf8').split(';\n').slice(0, -1)) {
        await sql.raw(statement).execute(kysely);
      }
    });
    await app.expectToMatch(AFTER);
    expect(await app.rows('select * from posts')).toEqual([{ id: 1, owner_id: 1, team_id: null }]);
  });

  it('first copies the tables that it changes', async () => {
    const app = await withRows();
    const { copies } = await sync(app.database, AFTER, { withCopy: true, allowDataLoss: true });
    expect(copies.map((name) => name.replace(/\d{14}$/, '')).sort()).toEqual([
      'posts_copy_',
      'users_copy_',
    ]);
    const copy = copies.find((name) => name.startsWith('users'));
    expect(await app.rows(`select * from ${copy}`)).toEqual([
      { id: 1, name: 'Ann', price: '19.90', age: 30 },
    ]);
  });

  it('gives the copies the name that is asked for, if it is free', async () => {
    const app = await withRows();
    const run = (withCopy: string, models: any[] = AFTER) =>
      sync(app.database, models, { withCopy, allowDataLoss: true });
    const onlyUsers = AFTER.slice(0, 1);
    await expect(run('labels', onlyUsers)).rejects.toThrow('There is a table "labels" already');
    await expect(run('a.b')).rejects.toThrow('no dot');
    const planned = await sync(app.database, AFTER, { withCopy: 'old', dryRun: true });
    expect(planned.copies.toSorted()).toEqual(['posts_old', 'users_old']);
    expect((await run('Before', onlyUsers)).copies).toEqual(['Before']);
    const rows = await app.database.kysely.selectFrom('Before').select('age').execute();
    expect(rows).toEqual([{ age: 30 }]);
  });

  it('leaves nothing behind when it fails, or says that it has', async () => {
    const app = await withRows();
    const models = [
      model('teams', { id }),
      model('posts', { id, userId: owner.unique(), body: column.text() }),
    ];
    const outcome = dialect === 'mysql' ? 'MySQL cannot roll back' : 'Nothing of it was kept';
    await expect(sync(app.database, models)).rejects.toThrow(outcome);
    expect((await app.tables()).includes('teams')).toBe(dialect === 'mysql');
  });

  it('can be limited to one model, whose pivot waits for its other side', async () => {
    const app = await project(dialect);
    class Note extends model('notes', { id }) {
      static relations = { labels: belongsToMany(() => Label) };
    }
    await sync(app.database, [Note, Label], { only: Note });
    expect(await app.tables()).toEqual(['notes']);
    await sync(app.database, [Note, Label], { only: Label });
    await app.expectToMatch([Note, Label]);
  });
});
