import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { type Files, writeFiles } from '../../helpers/temp-folder.ts';

const post = (columns: string) => ({
  'app/models/post.ts': `import { column, model } from 'neuron-mvc/orm';
export class Post extends model('posts', { id: column.id(), ${columns} }) {}`,
});

function application(files: Files = {}) {
  const folder = appFolder({
    'config/neuron.yaml': 'database:\n  url: sqlite:storage/test.db\n',
    ...post('title: column.string()'),
    ...files,
  });
  const rows = (sql: string) => {
    const sqlite = new Sqlite(join(folder, 'storage/test.db'));
    try {
      return sqlite.prepare(sql).all();
    } finally {
      sqlite.close();
    }
  };
  const attempt = (line: string) => runNeuron(folder, line.split(' '));
  const neuron = async (line: string) => {
    const outcome = await attempt(line);
    expect(outcome.code, outcome.stderr).toBe(0);
    return outcome;
  };
  const refused = async (line: string) => {
    const outcome = await attempt(line);
    expect(outcome.code).toBe(1);
    return outcome.stderr;
  };
  return { folder, rows, neuron, refused };
}

describe('the db commands', { timeout: 120_000 }, () => {
  it('generate, migrate, seed, report and roll back', async () => {
    const { folder, rows, neuron, refused } = application({
      'app/seeds/posts.ts': `import { Post } from '../models/post.ts';
export default () => Post.firstOrCreate({ title: 'Hello' });`,
    });
    expect((await neuron('db:migration:generate')).stdout).toMatch(
      /^created app.migrations.\d{14}-create-posts\.ts\n$/,
    );
    expect((await neuron('db:migrate:status')).stdout).toMatch(/-create-posts +pending\n/);
    expect((await neuron('db:migrate')).stdout).toMatch(/^migrated \d{14}-create-posts\n$/);
    expect((await neuron('db:seed')).stdout).toBe('seeded posts\n');

    writeFiles(folder, post('headline: column.string()'));
    expect(await refused('db:migration:generate')).toContain('posts.title is dropped');
    writeFiles(folder, post("headline: column.string().renamedFrom('title')"));
    await neuron('db:migration:generate RenameTitle');
    await neuron('db:migrate');
    expect(rows('select * from posts')).toEqual([{ id: 1, headline: 'Hello' }]);

    expect((await neuron('db:rollback')).stdout).toMatch(/^rolled back \d{14}-rename-title\n$/);
    expect(rows('select * from posts')).toEqual([{ id: 1, title: 'Hello' }]);
    expect(JSON.parse((await neuron('db:migrate:status --json')).stdout)).toEqual([
      {
        name: expect.stringContaining('create-posts'),
        state: 'applied',
        appliedAt: expect.any(String),
      },
      { name: expect.stringContaining('rename-title'), state: 'pending', appliedAt: null },
    ]);
    await neuron('db:rollback --all');
    expect(rows("select name from sqlite_schema where name = 'posts'")).toEqual([]);
  });

  it('write an empty migration with no database, and migrate without booting', async () => {
    const { folder, neuron } = application({
      'app/initializers/broken.ts': 'throw new Error("booted");',
    });
    await neuron('db:migration:generate fill-slugs --empty');
    expect(existsSync(join(folder, 'storage'))).toBe(false);
    expect((await neuron('db:migrate')).stdout).toMatch(/^migrated \d{14}-fill-slugs\n$/);
  });

  it('sync, with a dry run, a file of SQL and a copy', async () => {
    const { folder, rows, neuron, refused } = application();
    expect(await refused('db:sync Psot')).toContain('no model "Psot". Did you mean "Post"?');
    const { stdout } = await neuron('db:sync --dry-run --output-folder sql');
    expect(stdout).toContain('create table "posts"');
    expect(readFileSync(join(folder, 'sql', readdirSync(join(folder, 'sql'))[0]!), 'utf8')).toBe(
      stdout,
    );
    expect(rows('select name from sqlite_schema')).toEqual([]);

    await neuron('db:sync Post');
    rows("insert into posts (title) values ('Hello') returning id");
    writeFiles(folder, post(''));
    const { stderr } = await neuron('db:sync --with-copy --allow-data-loss');
    expect(rows('select * from posts')).toEqual([{ id: 1 }]);
    expect(rows(`select * from ${/posts_copy_\d+/.exec(stderr)}`)).toEqual([
      { id: 1, title: 'Hello' },
    ]);

    writeFiles(folder, post('title: column.string().nullable().unique()'));
    expect((await neuron('db:sync --with-copy Post')).stderr).toMatch(
      /posts_copy_\d+[\s\S]*matches Post/,
    );
    writeFiles(folder, post('title: column.string().nullable()'));
    expect((await neuron('db:sync --with-copy old_posts')).stderr).toContain(
      'warning The unique index posts_title_unique on posts is dropped.',
    );
    expect(rows('select * from old_posts')).toEqual([{ id: 1, title: null }]);
  });

  it('stop at a model that does not load, or a setting that is refused', async () => {
    const { folder, refused } = application({
      'app/models/tag.ts': 'throw new Error("unfinished");',
    });
    expect(await refused('db:sync')).toMatch(/tag\.ts.*unfinished/);
    writeFiles(folder, { 'config/neuron.yaml': 'database:\n  adapter: oracle\n' });
    expect(await refused('db:migrate')).toMatch(/neuron\.yaml:2/);
  });
});
