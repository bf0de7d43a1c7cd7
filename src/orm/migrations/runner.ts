import { compareNames } from '../../support/text/compare-names.ts';
import type { Database } from '../connection/database.ts';
import { invalidMigration } from './errors.ts';
import { type FolderOptions, listModules, MIGRATIONS_FOLDER } from './files.ts';
import { type Direction, type LoadedMigration, loadMigrations } from './load.ts';
import type { LockOptions } from './lock.ts';
import { isProvided, type ProvidedOptions, providerOf } from './provided.ts';
import { createRecordTables, readRecords, runAndRecord } from './records.ts';
import { Schema } from './schema.ts';
import { atomically, describeFailure, withSchemaLock } from './schema-lock.ts';
import { Workspace } from './workspace.ts';

export interface RunOptions extends FolderOptions, LockOptions {
  /** Told the name of each file that has run. */
  readonly onProgress?: (name: string) => void;
}

export interface MigrationStatus {
  readonly name: string;
  /** `missing`: it has run, and its file is gone or its plugin is off. */
  readonly state: 'applied' | 'pending' | 'missing';
  readonly appliedAt: Date | null;
}

export async function migrate(
  database: Database,
  options: RunOptions & ProvidedOptions = {},
): Promise<string[]> {
  // Most starts find nothing to do, and need not wait for the lock to learn it.
  const status = await migrationStatus(database, options);
  const pending = status.filter(({ state }) => state === 'pending').map(({ name }) => name);
  if (pending.length === 0) return [];
  const migrations = await loadMigrations(pending, 'up', options);
  return withSchemaLock(database, options, async (workspace) => {
    await createRecordTables(workspace);
    const applied = new Set((await readRecords(workspace)).map(({ name }) => name));
    return runAll(
      workspace,
      migrations.filter(({ name }) => !applied.has(name)),
      'up',
      options,
    );
  });
}

/**
 * Undoes the application's migrations that ran last, and gives their names. With `steps: Infinity`,
 * the provided ones follow them.
 */
export async function rollback(
  database: Database,
  { steps = 1, ...options }: RunOptions & ProvidedOptions & { readonly steps?: number } = {},
): Promise<string[]> {
  if (!(steps >= 1) || Math.floor(steps) !== steps) {
    throw invalidMigration('The steps to roll back must be a whole number from 1 up.');
  }
  return withSchemaLock(database, options, async (workspace) => {
    const applied = (await readRecords(workspace)).map(({ name }) => name).reverse();
    const names = applied.filter((name) => !isProvided(name)).slice(0, steps);
    if (steps === Infinity) {
      const providers = new Set([...(options.provided?.keys() ?? [])].map(providerOf));
      names.push(...applied.filter((name) => isProvided(name) && providers.has(providerOf(name))));
    }
    return runAll(workspace, await loadMigrations(names, 'down', options), 'down', options);
  });
}

/** For a migration whose work the database has already. */
export function recordAsApplied(database: Database, name: string): Promise<void> {
  return withSchemaLock(database, {}, async (workspace) => {
    await createRecordTables(workspace);
    await runAndRecord(workspace, name, 'up', () => {});
  });
}

/** The provided migrations, then by name all others that have a file or a record. It changes nothing. */
export async function migrationStatus(
  database: Database,
  { folder = MIGRATIONS_FOLDER, provided = new Map() }: FolderOptions & ProvidedOptions = {},
): Promise<MigrationStatus[]> {
  const misnamed = [...provided.keys()].find((name) => !isProvided(name));
  if (misnamed !== undefined) {
    throw invalidMigration(
      `The provided migration "${misnamed}" needs a slash in its name, as in jobs/001_create_jobs.`,
    );
  }
  const files = listModules(folder);
  const records = await Workspace.use(database, readRecords);
  const applied = new Map(records.map(({ name, appliedAt }) => [name, appliedAt]));
  const others = [...files.keys(), ...applied.keys()].sort(compareNames);
  return [...new Set([...provided.keys(), ...others])].map((name) => {
    const appliedAt = applied.get(name) ?? null;
    if (!files.has(name) && !provided.has(name)) return { name, state: 'missing', appliedAt };
    return { name, state: appliedAt ? 'applied' : 'pending', appliedAt };
  });
}

async function runAll(
  workspace: Workspace,
  migrations: readonly LoadedMigration[],
  direction: Direction,
  { onProgress }: RunOptions,
): Promise<string[]> {
  for (const { name, run, wantsTransaction } of migrations) {
    const work = () => runAndRecord(workspace, name, direction, () => run(new Schema(workspace)));
    // On SQLite the transaction is the lock, so no migration can leave it.
    const isBare = workspace.dialect === 'postgres' && !wantsTransaction;
    try {
      await (isBare ? work() : atomically(workspace, work));
    } catch (cause) {
      const subject = direction === 'up' ? `The migration ${name}` : `The rollback of ${name}`;
      if (isBare) throw describeFailure(subject, cause, 'no transaction');
      throw describeFailure(subject, cause, workspace.dialect === 'mysql' ? 'mysql' : 'undone');
    }
    onProgress?.(name);
  }
  return migrations.map(({ name }) => name);
}
