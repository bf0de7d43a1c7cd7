import { describe, expect, it } from 'vitest';
import { column, model, timestamps } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { project } from './project.ts';

describeEachDatabase('a migration written by hand', (dialect) => {
  const columns = { id: column.id(), fullName: column.string().unique(), ...timestamps() };

  it('renames a table, with the keys to it and the names of its indexes', async () => {
    const app = await project(dialect);
    const bossId = column.integer().nullable();
    await app.run(async (schema) => {
      await schema.createTable('users', { ...columns, bossId: bossId.references('users') });
      await schema.createTable('posts', { id: column.id(), userId: bossId.references('users') });
      await schema.raw`insert into users (full_name, created_at, updated_at) values (${"O'Hara"}, ${new Date(5)}, ${new Date(5)})`;
      await schema.renameTable('users', 'people');
      await schema.createTable('users', { ...columns, bossId: bossId.references('users') });
    });
    const Person = model('people', { ...columns, bossId: bossId.references('people') });
    await app.expectToMatch([
      Person,
      model('posts', { id: column.id(), userId: bossId.references('people') }),
    ]);
    expect(await Person.find(1)).toMatchObject({ fullName: "O'Hara", createdAt: new Date(5) });
  });

  it('fills rows from a function without keeping a default', async () => {
    const app = await project(dialect);
    await app.run(async (schema) => {
      await schema.createTable('notes', { id: column.id() });
      await schema.kysely.insertInto('notes').values({ id: 1 }).execute();
      await schema.addColumns('notes', { body: column.text().default(() => 'old \\ 🎉') });
    });
    expect(await app.rows('select body from notes')).toEqual([{ body: 'old \\ 🎉' }]);
    await app.expectToMatch([model('notes', { id: column.id(), body: column.text() })]);
  });

  it('drops a column together with its inline constraints and indexes', async () => {
    const app = await project(dialect);
    await app.rows(
      'create table notes (id integer primary key, a integer unique references notes (id), b integer)',
    );
    await app.rows('insert into notes values (1, 1, 5), (2, 2, 5)');
    await app.run(async (schema) => {
      await schema.addIndex('notes', ['b', 'a'], { unique: true, name: 'pair' });
      await schema.dropColumn('notes', 'a');
    });
    await app.rows('insert into notes values (3, 5)');
    expect(await app.rows('select b from notes')).toEqual([{ b: 5 }, { b: 5 }, { b: 5 }]);
  });
});

describe('mistakes in a migration', () => {
  const User = model('users', { id: column.id() });
  it.each<[string, (schema: any) => Promise<unknown>]>([
    ['There is no table "nope"', (s) => s.dropTable('nope')],
    ['users has no column "nmae". Did you mean "name"?', (s) => s.dropColumn('users', 'nmae')],
    [
      'users has no index "users_name_unique"',
      (s) => s.dropIndex('users', ['name'], { unique: true }),
    ],
    ['users.name has no foreign key', (s) => s.dropForeignKey('users', 'name')],
    ['There is no table "teams"', (s) => s.addForeignKey('users', 'name', 'teams')],
    ['users.age must be a column', (s) => s.addColumns('users', { age: 'integer' })],
    ['No columns were given', (s) => s.addColumns('users', {})],
    ['A primary key cannot be added', (s) => s.addColumns('users', { uid: column.id() })],
    [
      'must name its table',
      (s) => s.addColumns('users', { boss: column.integer().references(() => User) }),
    ],
    [
      'The default of users.age must be a whole number',
      (s) => s.addColumns('users', { age: column.integer().default('x') }),
    ],
    ['Use addIndex', (s) => s.changeColumns('users', { name: column.string().unique() })],
    ['schema.raw is a template tag', (s) => s.raw('select 1')],
  ])('says: %s', async (message, mistake) => {
    const app = await project('sqlite');
    await app.run((schema) =>
      schema.createTable('users', { id: column.id(), name: column.string().index() }),
    );
    await expect(app.run(mistake)).rejects.toThrow(message);
  });
});

describe('rebuilding a SQLite table', () => {
  it('keeps checks, collations, generated columns, triggers, views and partial indexes', async () => {
    const app = await project('sqlite');
    for (const statement of [
      `CREATE TABLE [my (items)] ( -- a comment, with (a bracket
        code TEXT PRIMARY KEY,
        "na,me" VARCHAR (5) CONSTRAINT present NOT NULL COLLATE NOCASE DEFAULT 'a,)''' CHECK ("na,me" <> 'bad'),
        parent TEXT DEFAULT NULL REFERENCES [my (items)] ON DELETE SET NULL NOT DEFERRABLE,
        size INT DEFAULT -1, /* twice, */ twice INT GENERATED ALWAYS AS (size * 2) STORED,
        CONSTRAINT small CHECK (size < 10)
      ) WITHOUT ROWID`,
      'create table log (code text)',
      'create trigger noted after insert on [my (items)] begin insert into log values (new.code); end',
      'create view codes as select code from [my (items)]',
      'create unique index big on [my (items)] (size) where size > 5',
      `insert into [my (items)] (code, "na,me", parent, size) values ('a', 'Ann', null, 6), ('b', 'Bob', 'a', 1)`,
    ]) {
      await app.rows(statement);
    }
    await app.run((schema) =>
      schema.changeColumns('my (items)', {
        name: column.string(50).named('na,me').nullable(),
        parent: column.string().nullable(),
      }),
    );
    const insert = (values: string) =>
      app.rows(`insert into [my (items)] (code, "na,me", size) values (${values})`);
    await expect(insert(`'c', 'bad', 1`)).rejects.toThrow('CHECK');
    await expect(insert(`'c', 'Cy', 11`)).rejects.toThrow('small');
    await expect(insert(`'c', 'Cy', 6`)).rejects.toThrow('UNIQUE');
    await expect(app.rows('select rowid from [my (items)]')).rejects.toThrow('rowid');
    await insert(`'c', null, 2`);
    expect(await app.rows(`select twice from [my (items)] where "na,me" = 'ANN'`)).toEqual([
      { twice: 12 },
    ]);
    expect(await app.rows('select * from log')).toEqual(
      await app.rows('select * from codes order by 1'),
    );
    await app.rows(`delete from [my (items)] where code = 'a'`);
    expect(await app.rows(`select parent from [my (items)] where code = 'b'`)).toEqual([
      { parent: null },
    ]);
  });

  it('refuses to leave orphans, but is not stopped by those that were there', async () => {
    const app = await project('sqlite');
    await app.rows('create table users (id integer primary key)');
    await app.rows('create table posts (user_id integer references users on delete cascade)');
    await app.rows('pragma foreign_keys = off');
    await app.rows('insert into posts values (1), (9)');
    await app.rows('pragma foreign_keys = on');
    await app.run((schema) => schema.raw`insert into users values (1)`);
    await expect(app.run((schema) => schema.dropTable('users'))).rejects.toThrow(
      'refer to missing ones, in posts',
    );
    expect(await app.rows('select * from users')).toEqual([{ id: 1 }]);
    expect(await app.rows('pragma foreign_keys')).toEqual([{ foreign_keys: 1 }]);
  });
});
