import { compareNames } from '../../support/text/compare-names.ts';
import type { Database } from '../connection/database.ts';
import { atomically, changing, failure } from './changing.ts';
import { invalidMigration } from './errors.ts';
import { type FolderOptions, importFile, listModules, MIGRATIONS_FOLDER } from './files.ts';
import type { LockOptions } from './lock.ts';
import { createRecordsTable, readRecords, runAndRecord } from './records.ts';
import { Schema } from './schema.ts';
import { Workspace } from './workspace.ts';

export interface RunOptions extends FolderOptions, LockOptions {
  /** Told the name of each file that has run. */
  readonly onProgress?: (name: string) => void;
}

export interface MigrationStatus {
  readonly name: string;
  /** `missing`: it has run, and its file is gone. */
  readonly state: 'applied' | 'pending' | 'missing';
  readonly appliedAt: Date | null;
}

type Direction = 'up' | 'down';

interface Loaded {
  readonly name: string;
  readonly run: (schema: Schema) => unknown;
  readonly wantsTransaction: boolean;
}

export async function migrate(database: Database, options: RunOptions = {}): Promise<string[]> {
  // Most starts find nothing to do, and need not wait for the lock to learn it.
  const status = await migrationStatus(database, options);
  const pending = status.filter(({ state }) => state === 'pending').map(({ name }) => name);
  if (pending.length === 0) return [];
  const migrations = await load(pending, 'up', options);
  return changing(database, options, async (workspace) => {
    await createRecordsTable(workspace);
    const applied = new Set((await readRecords(workspace)).map(({ name }) => name));
    return runAll(
      workspace,
      migrations.filter(({ name }) => !applied.has(name)),
      'up',
      options,
    );
  });
}

/** Undoes the migrations that ran last, and gives their names. */
export async function rollback(
  database: Database,
  { steps = 1, ...options }: RunOptions & { readonly steps?: number } = {},
): Promise<string[]> {
  if (!(steps >= 1) || Math.floor(steps) !== steps) {
    throw invalidMigration('The steps to roll back must be a whole number from 1 up.');
  }
  return changing(database, options, async (workspace) => {
    const latest = (await readRecords(workspace)).reverse().slice(0, steps);
    return runAll(
      workspace,
      await load(
        latest.map(({ name }) => name),
        'down',
        options,
      ),
      'down',
      options,
    );
  });
}

/** Every migration that has a file or a record, by name. It changes nothing. */
export async function migrationStatus(
  database: Database,
  { folder = MIGRATIONS_FOLDER }: FolderOptions = {},
): Promise<MigrationStatus[]> {
  const files = listModules(folder);
  const records = await Workspace.use(database, readRecords);
  const applied = new Map(records.map(({ name, appliedAt }) => [name, appliedAt]));
  return [...new Set([...files.keys(), ...applied.keys()])].sort(compareNames).map((name) => {
    const appliedAt = applied.get(name) ?? null;
    if (!files.has(name)) return { name, state: 'missing', appliedAt };
    return { name, state: appliedAt ? 'applied' : 'pending', appliedAt };
  });
}

/** All are loaded before any runs, so that a faulty file stops the run before it starts. */
async function load(
  names: readonly string[],
  direction: Direction,
  options: FolderOptions,
): Promise<Loaded[]> {
  const { folder = MIGRATIONS_FOLDER } = options;
  const files = listModules(folder);
  const loaded: Loaded[] = [];
  for (const name of names) {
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

async function runAll(
  workspace: Workspace,
  migrations: readonly Loaded[],
  direction: Direction,
  { onProgress }: RunOptions,
): Promise<string[]> {
  for (const { name, run, wantsTransaction } of migrations) {
    const work = () =>
      runAndRecord(workspace, name, direction, async () => void (await run(new Schema(workspace))));
    // On SQLite the transaction is the lock, so no migration can leave it.
    const isBare = workspace.dialect === 'postgres' && !wantsTransaction;
    try {
      await (isBare ? work() : atomically(workspace, work));
    } catch (cause) {
      const subject = direction === 'up' ? `The migration ${name}` : `The rollback of ${name}`;
      if (isBare) throw failure(subject, cause, 'no transaction');
      throw failure(subject, cause, workspace.dialect === 'mysql' ? 'mysql' : 'undone');
    }
    onProgress?.(name);
  }
  return migrations.map(({ name }) => name);
}
