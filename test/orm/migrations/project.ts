import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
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
    expect((await sync(database, models, { dryRun: true })).sql).toBe('');
  let count = 0;
  return {
    database,
    url,
    root,
    folder,
    rows,
    expectToMatch,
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
      return generated!;
    },
    /** Runs a migration that is given as a function. */
    async run(up: (schema: Schema) => Promise<unknown>) {
      const own = tempFolder({ [`inline-${++count}.js`]: '' });
      await migrate(database, { folder: own, importModule: async () => ({ up }) });
    },
  };
}
