import { invalidMigration } from './errors.ts';
import { type FolderOptions, importFile, listModules, MIGRATIONS_FOLDER } from './files.ts';
import { isProvided, type ProvidedOptions, providerOf } from './provided.ts';
import type { Schema } from './schema.ts';

export type Direction = 'up' | 'down';

export interface LoadedMigration {
  readonly name: string;
  readonly run: (schema: Schema) => unknown;
  readonly wantsTransaction: boolean;
}

/** All are loaded before any runs, so that a faulty one stops the run before it starts. */
export async function loadMigrations(
  names: readonly string[],
  direction: Direction,
  options: FolderOptions & ProvidedOptions,
): Promise<LoadedMigration[]> {
  const { folder = MIGRATIONS_FOLDER } = options;
  const files = listModules(folder);
  const loaded: LoadedMigration[] = [];
  for (const name of names) {
    if (isProvided(name)) {
      loaded.push(loadProvided(name, direction, options));
      continue;
    }
    const file = files.get(name);
    if (!file)
      throw invalidMigration(`The migration ${name} has no file in ${folder}. Restore it first.`);
    const { [direction]: run, transaction } = await importFile(file, options);
    if (typeof run !== 'function') {
      throw invalidMigration(`${file} must export a function named "${direction}".`);
    }
    loaded.push({ name, run: (schema) => run(schema), wantsTransaction: transaction !== false });
  }
  return loaded;
}

function loadProvided(
  name: string,
  direction: Direction,
  { provided }: ProvidedOptions,
): LoadedMigration {
  const migration = provided?.get(name);
  if (!migration) {
    throw invalidMigration(
      `The migration ${name} has run, but this version of ${providerOf(name)} does not have it. Install the version that does.`,
    );
  }
  const run = migration[direction];
  if (typeof run !== 'function') {
    throw invalidMigration(`The migration ${name} has no "${direction}" function.`);
  }
  return { name, run: run.bind(migration), wantsTransaction: migration.transaction !== false };
}
