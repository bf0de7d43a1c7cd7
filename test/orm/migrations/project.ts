import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sql } from 'kysely';
import { expect } from 'vitest';
import type { DialectName } from '../../../src/orm/columns/column.ts';
import { migrate, type Schema } from '../../../src/orm/index.ts';
import type { ModelClass } from '../../../src/orm/is-model.ts';
import { generateMigration } from '../../../src/orm/migrations/generate.ts';
import { rollback } from '../../../src/orm/migrations/runner.ts';
import { sync } from '../../../src/orm/migrations/sync.ts';
import { freshDatabase } from '../../helpers/databases.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { type Files, tempFolder, writeFiles } from '../../helpers/temp-folder.ts';
import { catalogue } from './catalogue.ts';

/** A folder in which `neuron-mvc` can be imported. */
export function projectFolder(files: Files = {}) {
  const root = tempFolder({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(projectRoot, join(root, 'node_modules/neuron-mvc'), 'junction');
  return root;
}

/** The source of a migration, from the bodies of its functions. */
export function migration(up: string, down = '') {
  return `import { column, timestamps } from 'neuron-mvc/orm';
export async function up(schema) { ${up} }
export async function down(schema) { ${down} }`;
}

/** An empty database with a folder of migrations. */
export async function project(dialect: DialectName, migrations: Files = {}) {
  const { database, url } = await freshDatabase(dialect);
  const root = projectFolder();
  const folder = join(root, 'app/migrations');
  writeFiles(folder, migrations);
  const rows = async (text: string) => (await sql.raw<any>(text).execute(database.kysely)).rows;
  const expectToMatch = async (models: ModelClass[]) =>
    expect((await sync(database, models, { folder, dryRun: true })).sql).toBe('');
  let count = 0;
  let latest = '';
  return {
    database,
    url,
    root,
    folder,
    rows,
    expectToMatch,
    catalogue: () => catalogue(dialect, rows),
    /** Runs statements that are each ended by a semicolon and a line break. */
    async script(text: string) {
      for (const statement of text.split(/;\n/)) if (statement.trim()) await rows(statement);
    },
    migrate: () => migrate(database, { folder }),
    rollback: (steps = 1) => rollback(database, { folder, steps }),
    tables: async () =>
      (await database.kysely.introspection.getTables())
        .map(({ name }) => name)
        .filter((name) => !name.startsWith('neuron_migrations')),
    /** Generates a migration, runs it, and checks that nothing is left to do. */
    async migrateTo(models: ModelClass[], allowDataLoss = false) {
      const generated = await generateMigration(database, models, { folder, allowDataLoss });
      await migrate(database, { folder });
      await expectToMatch(models);
      latest = generated!.file;
      return generated!;
    },
    /** Makes the migration that was generated last an empty one. Its name stays taken, as its module is cached. */
    async discardLatest() {
      rmSync(latest);
      writeFiles(folder, { [basename(latest).replace(/-.*/, '-discarded.ts')]: migration('') });
      await migrate(database, { folder });
    },
    /** Runs a migration that is given as a function. */
    async run(up: (schema: Schema) => Promise<unknown>) {
      const own = tempFolder({ [`inline-${++count}.js`]: '' });
      await migrate(database, { folder: own, importModule: async () => ({ up }) });
    },
  };
}
