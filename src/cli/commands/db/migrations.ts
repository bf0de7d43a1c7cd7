import { migrationsOf } from '../../../application/loading/database-files.ts';
import { migrate, migrationStatus, rollback } from '../../../orm/migrations/runner.ts';
import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { paint, print, printJson, table } from '../../terminal.ts';
import { withDatabase } from './with-database.ts';

interface Options {
  readonly config: string | undefined;
  readonly lockTimeout?: number;
}

const COLOURS = { applied: 'green', pending: 'yellow', missing: 'red' } as const;

export async function runMigrations({ config, lockTimeout }: Options): Promise<void> {
  const onProgress = (name: string) => print(`${paint('green', 'migrated')} ${name}`);
  const names = await withDatabase(config, (database, project) =>
    migrate(database, { ...migrationsOf(project), lockTimeout, onProgress }),
  );
  if (names.length === 0) print('Nothing to migrate.');
}

export async function rollBack(
  options: Options & { readonly steps?: number; readonly all: boolean },
): Promise<void> {
  const { config, lockTimeout, all } = options;
  if (all && options.steps !== undefined) {
    throw new NeuronError('E_INVALID_MIGRATION', 'Pass --steps or --all, not both.');
  }
  const steps = all ? Infinity : options.steps;
  const onProgress = (name: string) => print(`${paint('yellow', 'rolled back')} ${name}`);
  const names = await withDatabase(config, (database, project) =>
    rollback(database, { ...migrationsOf(project), steps, lockTimeout, onProgress }),
  );
  if (names.length === 0) print('Nothing to roll back.');
}

export async function showStatus({
  config,
  json,
}: Options & { readonly json: boolean }): Promise<void> {
  const migrations = await withDatabase(config, (database, project) =>
    migrationStatus(database, migrationsOf(project)),
  );
  if (json) return printJson(migrations);
  if (migrations.length === 0) return print('There are no migrations.');
  const rows = migrations.map(({ name, state, appliedAt }) => [
    name,
    paint(COLOURS[state], state),
    appliedAt?.toISOString() ?? '',
  ]);
  print(table([['Migration', 'State', 'Applied at'], ...rows]));
}
