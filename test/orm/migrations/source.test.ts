import { spawnSync } from 'node:child_process';
import { join, parse } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { column, model, timestamps } from '../../../src/orm/index.ts';
import { draftEmpty, draftTables } from '../../../src/orm/migrations/draft.ts';
import { writeDraft } from '../../../src/orm/migrations/generate.ts';
import { describeTables } from '../../../src/orm/schema/describe-tables.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { tempFolder, writeFiles } from '../../helpers/temp-folder.ts';
import { ALL } from './models.ts';
import { project } from './project.ts';

const name = fc.stringMatching(/^[a-z]{1,12}(_[a-z]{3,12}){0,3}$/, { size: 'max' });
const text = fc.string({
  unit: fc.constantFrom(...`abc def'"\\\`\${}\n\t\u00a0\u2028é日🎉`),
  maxLength: 90,
  size: 'max',
});
const anyColumn = fc
  .tuple(
    fc.oneof(
      text.map((value) => column.text().default(value)),
      text.map((value) => column.json().default({ value })),
      fc.jsonValue({ maxDepth: 2 }).map((value) => column.json().default(value ?? [])),
      fc
        .double({ noNaN: true, noDefaultInfinity: true })
        .map((value) => column.float().default(value)),
      fc.constant(column.integer().references('owners_of_many_things', { onDelete: 'restrict' })),
      fc.constant(
        column.decimal(10, 3).sqlType({ postgres: 'numeric(10, 3)', mysql: 'decimal(10, 3)' }),
      ),
    ),
    fc.subarray(['nullable', 'index']),
  )
  .map(([base, modifiers]) => modifiers.reduce((each: any, modifier) => each[modifier](), base));
const anyModel = fc
  .tuple(name, fc.dictionary(name, anyColumn, { minKeys: 2, maxKeys: 5 }), fc.boolean())
  .map(([table, columns, unique]) =>
    model(
      table,
      { ...columns, id: column.id() },
      { indexes: [{ columns: Object.keys(columns) as any, unique }] },
    ),
  );

describe('the source of a migration', () => {
  it('reads as a person would write it', () => {
    const Post = model('posts', {
      id: column.id(),
      title: column.string(120).unique(),
      published: column.boolean().default(false),
      authorId: column.integer().references('users', { onDelete: 'cascade' }),
    });
    expect(
      draftTables(describeTables([Post])).source,
    ).toBe(`import { column, type Schema } from 'neuron-mvc/orm';

export async function up(schema: Schema): Promise<void> {
  await schema.createTable('posts', {
    id: column.id(),
    title: column.string(120).unique(),
    published: column.boolean().default(false),
    author_id: column.integer().references('users', { onDelete: 'cascade' }),
  });
}

export async function down(schema: Schema): Promise<void> {
  await schema.dropTable('posts');
}
`);
  });

  it('passes Biome and strict tsc as written, and keeps any text', async () => {
    const app = await project('sqlite');
    const owners = (columns: object) =>
      model('owners_of_many_things', { id: column.id(), ...columns });
    const gone = {
      a: column.string(9).named('Odd Name'),
      b: column.bigint(),
      c: column.datetime().named('At'),
      d: column.decimal(),
    };
    await app.migrateTo([...ALL, owners({ ...gone, kept: column.integer() })]);
    await app.migrateTo(
      [owners({ held: column.bigint().renamedFrom('kept'), ...timestamps() })],
      true,
    );
    await app.migrateTo([owners({ held: column.bigint().unique(), ...timestamps() })]);
    await app.migrateTo(fc.sample(anyModel, { seed: 6, numRuns: 60 }));
    writeDraft(draftEmpty(app));

    writeFiles(app.root, {
      'tsconfig.json': JSON.stringify({
        extends: join(projectRoot, 'tsconfig.json'),
        compilerOptions: {
          noEmit: true,
          rootDir: parse(app.root).root,
          typeRoots: [join(projectRoot, 'node_modules/@types')],
        },
        include: ['app'],
      }),
      'biome.json': JSON.stringify({
        formatter: { indentStyle: 'space', lineWidth: 100 },
        javascript: { formatter: { quoteStyle: 'single' } },
      }),
    });
    const run = (program: string, ...args: string[]) => {
      const command = [join(projectRoot, 'node_modules', program), ...args];
      const { status, stdout, stderr } = spawnSync(process.execPath, command, {
        cwd: app.root,
        encoding: 'utf8',
      });
      return { status, output: stdout + stderr };
    };
    expect(
      run('@biomejs/biome/bin/biome', 'check', '--error-on-warnings', '--colors=off', 'app'),
    ).toEqual({
      status: 0,
      output: expect.stringMatching(/^Checked 5 files in \S+ No fixes applied.\s*$/),
    });
    expect(run('typescript/bin/tsc')).toEqual({ status: 0, output: '' });
  }, 60_000);

  it('gets a name that sorts last and stays in its folder', () => {
    const folder = tempFolder({ '29990101000000-ahead.ts': '' });
    expect(draftEmpty({ folder, name: '../Add Slugs!' }).file).toBe(
      join(folder, '29990101000001-add-slugs.ts'),
    );
    expect(() => draftEmpty({ folder, name: '../' })).toThrow('needs a word');
  });
});
