import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { DialectName } from '../../../src/orm/columns/column.ts';
import { compile } from '../../helpers/compile-app.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { changes } from '../../orm/migrations/catalogue.ts';
import { project } from '../../orm/migrations/project.ts';
import { lint, modelsIn, readAndSaveAll } from './pulled.ts';

async function application(dialect: DialectName, schema: string) {
  const app = await project(dialect);
  await app.script(schema);
  writeFiles(app.root, { 'config/neuron.yaml': `database:\n  url: ${app.url}\n` });
  const neuron = async (line: string, code = 0) => {
    const outcome = await runNeuron(app.root, line.split(' '));
    expect(outcome.code, outcome.stderr).toBe(code);
    return outcome.stdout + outcome.stderr;
  };
  const read = (path: string) => readFileSync(join(app.root, path), 'utf8');
  return { ...app, neuron, read };
}

describeEachDatabase('db:pull', (dialect) => {
  const schema = readFileSync(new URL(`schemas/${dialect}.sql`, import.meta.url), 'utf8');

  it('adopts a database as it is, and can make it again', { timeout: 240_000 }, async () => {
    const app = await application(dialect, schema);
    const before = await app.catalogue();
    const printed = await app.neuron('db:pull');
    expect(printed.includes('users.password is too short')).toBe(dialect === 'mysql');
    expect(await app.catalogue()).toEqual(before);
    expect(await app.migrate()).toEqual([]);
    expect(await app.neuron('db:migration:generate')).toContain('The database matches the models');
    expect.soft(await lint(app.root)).toBe('');
    expect.soft(await compile(app.root)).toBe('');

    const models = await modelsIn(app.root);
    const { User, Role, Post, MapRecord, ACount } = models;
    expect(await readAndSaveAll(models)).toBeGreaterThan(7);
    const ann = await User.with('roles').with('postsByAuthor.children').firstOrFail();
    expect(ann.roles.map(({ name, pivot }: any) => [name, pivot.grantedBy])).toEqual([
      ['admin', 'root'],
    ]);
    expect(ann.postsByAuthor).toMatchObject([{ title: 'One', children: [] }]);
    expect(JSON.stringify(ann)).not.toMatch(/password/i);
    expect((await MapRecord.with('role').firstOrFail()).role.name).toBe('admin');
    expect(await ACount.count()).toBe(1);
    const post = await Post.create({ authorId: ann.id, title: 'Two', odd: new Date(0) });
    expect(post).toMatchObject({
      slug: 'two',
      shout: 'TWO',
      totalPrice: '0.00',
      touched: expect.any(Date),
    });
    await ann.relation('roles').attach(await Role.create({ name: 'guest' }));
    expect(await ann.relation('roles').count()).toBe(2);

    // What the baseline lists stays when the models no longer mention it.
    const bare = app.read('app/models/role.ts').replace(/\s*\.unique\(\)/, '');
    expect(bare).not.toBe(app.read('app/models/role.ts'));
    const wider = app
      .read('app/models/post.ts')
      .replace('title: column.string(80)', 'title: column.string(80).nullable()');
    writeFiles(app.root, { 'app/models/role.ts': bare, 'app/models/post.ts': wider });
    expect(await app.neuron('db:migration:generate')).toContain(
      'warning posts.title now takes null',
    );
    expect(await app.migrate()).toHaveLength(1);
    const line = [expect.stringContaining('posts | title')];
    expect(changes(before, await app.catalogue())).toEqual({ gone: line, come: line });
    await app.rollback(Infinity);
    expect(await app.catalogue()).toEqual(before);
    expect(await app.migrate()).toHaveLength(2);

    const fresh = await project(dialect);
    cpSync(app.folder, fresh.folder, { recursive: true });
    await fresh.migrate();
    const named = (lines: string[]) => lines.filter((each) => !each.includes('a.b'));
    expect(await fresh.catalogue()).toEqual(named(await app.catalogue()));

    const other = await project('sqlite');
    cpSync(app.folder, other.folder, { recursive: true });
    await other.migrate();
    await Role.create({ name: 'admin' });
    await expect(Role.create({ name: 'admin' })).rejects.toMatchObject({
      code: 'E_UNIQUE_VIOLATION',
    });
  });
});

describe('db:pull', { timeout: 120_000 }, () => {
  it('writes what a person would, and later only what is new', async () => {
    const app = await application('sqlite', '');
    expect(await app.neuron('db:pull', 1)).toContain('The database has no tables');
    await app.script(`create table Artist (ArtistId integer primary key, Name nvarchar(120));
      create table albums (id integer primary key, artist_id integer not null references Artist, price numeric(10,2) not null default 1,
        created_at datetime, updated_at datetime)`);
    await app.neuron('db:pull --dry-run');
    expect(existsSync(join(app.root, 'app'))).toBe(false);
    await app.neuron('db:pull');
    expect(
      app.read('app/models/album.ts'),
    ).toBe(`import { belongsTo, column, model, timestamps } from 'neuron-mvc';
import { Artist } from './artist.ts';

export class Album extends model('albums', {
  id: column.id(),
  artistId: column.integer().references(() => Artist),
  price: column.decimal(10, 2).default('1.00'),
  ...timestamps({ nullable: true }),
}) {
  static relations = {
    artist: belongsTo(() => Artist),
  };
}
`);

    const edited = `${app.read('app/models/album.ts')}// Mine\n`;
    writeFiles(app.root, { 'app/models/album.ts': edited });
    await app.rows('create table tracks (id integer primary key, album_id int references albums)');
    expect(await app.neuron('db:pull')).toMatch(
      /^ +create +app.models.track\.ts\n +create +app.migrations.\d+-baseline\.ts\n$/,
    );
    expect(app.read('app/models/album.ts')).toBe(edited);
    expect(app.read('app/models/track.ts')).toContain('album: belongsTo(() => Album)');
    await app.neuron('db:pull --force');
    expect(app.read('app/models/album.ts')).toContain('tracks: hasMany(() => Track)');
    expect(readdirSync(app.folder)).toHaveLength(2);

    const fresh = await project('sqlite');
    cpSync(app.folder, fresh.folder, { recursive: true });
    await fresh.migrate();
    expect(await fresh.catalogue()).toEqual(await app.catalogue());
  });
});
