import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { column, model } from '../../../src/orm/index.ts';
import { draftTables } from '../../../src/orm/migrations/draft.ts';
import { generateMigration, writeDraft } from '../../../src/orm/migrations/generate.ts';
import { describeTables } from '../../../src/orm/schema/describe-tables.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { ALL, Article, Author, DEFAULTS, Label, Sample } from './models.ts';
import { migration, project } from './project.ts';

describeEachDatabase('generating a migration', (dialect) => {
  it('creates every kind of table, then finds nothing to do, and rolls back to none', async () => {
    const app = await project(dialect);
    const { file } = await app.migrateTo(ALL);
    expect(basename(file)).toMatch(/^\d{14}-create-tables\.ts$/);
    expect(await app.tables()).toHaveLength(6);
    expect(await generateMigration(app.database, ALL, app)).toBeUndefined();

    const author = await Author.create({ email: 'a@example.com', password: 'secret' });
    const article = await Article.create({ authorId: author.id, slug: 'one' });
    await article.relation('labels').attach([(await Label.create({ name: 'news' })).id]);
    await author.update({ bestArticleId: article.id });
    await expect(Article.create({ authorId: author.id, slug: 'one' })).rejects.toMatchObject({
      code: 'E_UNIQUE_VIOLATION',
    });
    await expect(Article.create({ authorId: 99, slug: 'two' })).rejects.toMatchObject({
      code: 'E_REFERENCE_VIOLATION',
    });

    await app.rollback();
    expect(await app.tables()).toEqual([]);
  });

  it('gives the table each default exactly as the model has it', async () => {
    const app = await project(dialect);
    await app.migrateTo([Sample]);
    await app.rows('insert into samples (id) values (1)');
    expect({ ...(await Sample.findOrFail(1)) }).toEqual({
      id: 1,
      ...DEFAULTS,
      code: null,
      made: null,
    });
  });

  it('notices a change to each default, and restores it exactly on rollback', async () => {
    const app = await project(dialect);
    await app.migrateTo([Sample]);
    const declared = (Sample as any)[Symbol.for('neuron.model')].columns;
    const bare = Object.keys(DEFAULTS).map((key) => [key, declared[key].nullable().default(null)]);
    await app.migrateTo([model('samples', { ...declared, ...Object.fromEntries(bare) })]);
    await app.rows('insert into samples (id) values (1)');
    expect(await app.rows('select short, big, tree from samples')).toEqual([
      { short: null, big: null, tree: null },
    ]);

    await app.rollback();
    await app.expectToMatch([Sample]);
    await app.rows('insert into samples (id) values (2)');
    expect({ ...(await Sample.findOrFail(2)) }).toMatchObject(DEFAULTS);
  });

  it('writes files on SQLite that run here, both ways', async () => {
    const Before = model('notes', {
      id: column.id(),
      title: column.string(40).unique(),
      price: column.decimal(6, 2).default('1.50'),
      seen: column.datetime().nullable(),
      data: column.json().default({ a: 1 }),
    });
    const After = model('notes', {
      id: column.id(),
      headline: column.string(80).renamedFrom('title').index(),
      price: column.decimal(10, 4),
      done: column.boolean().default(false),
    });
    const origin = await project('sqlite');
    const files = [
      (await origin.migrateTo([Before])).file,
      (await origin.migrateTo([After], true)).file,
    ];

    const app = await project(dialect);
    mkdirSync(app.folder, { recursive: true });
    for (const file of files) copyFileSync(file, join(app.folder, basename(file)));
    await app.migrate();
    await app.expectToMatch([After]);
    await app.rollback();
    await app.expectToMatch([Before]);
  });

  it('drafts new tables with no database', async () => {
    const app = await project(dialect);
    const [authors, ...others] = describeTables([Author, Article, Label]);
    const articles = others.shift()!;
    writeDraft(draftTables([authors!, articles], app));
    writeDraft(draftTables(others, { folder: app.folder, name: 'AddLabels' }));
    expect(await app.migrate()).toEqual([
      expect.stringMatching(/-create-authors-and-articles$/),
      expect.stringMatching(/-add-labels$/),
    ]);
    await app.expectToMatch([Author, Article, Label]);
  });

  it('leaves alone other tables, hand-made indexes and computed defaults', async () => {
    const app = await project(dialect);
    await app.rows('create table other (id integer primary key)');
    const time = { sqlite: 'datetime', postgres: 'timestamptz(3)', mysql: 'datetime(3)' }[dialect];
    await app.rows(`create table notes (code varchar(9) primary key, title varchar(20) not null unique,
      seen ${time} not null default current_timestamp)`);
    await app.rows('create index by_hand on notes (seen)');
    const Note = model('notes', {
      code: column.string(9).primary(),
      title: column.string(20).unique(),
      seen: column.datetime(),
    });
    expect(await generateMigration(app.database, [Note], app)).toBeUndefined();
    expect(existsSync(app.folder)).toBe(false);
  });

  it('refuses while a migration is pending', async () => {
    const app = await project(dialect, { '1-first.ts': migration('') });
    await expect(generateMigration(app.database, [Label], app)).rejects.toThrow(
      /db:migrate first.*1-first/,
    );
    expect(readdirSync(app.folder)).toEqual(['1-first.ts']);
  });

  it('names a key to nowhere, and a primary key that differs', async () => {
    const app = await project(dialect);
    const Lost = model('lost', { id: column.id(), userId: column.integer().references('users') });
    await expect(app.migrateTo([Lost])).rejects.toThrow('lost.user_id references users.id');
    await app.migrateTo([Label]);
    const Rekeyed = model('labels', { uid: column.uuid().primary(), name: column.text() });
    await expect(app.migrateTo([Rekeyed], true)).rejects.toThrow(
      /primary key of labels is \(id\).*\(uid\)/,
    );
  });
});
