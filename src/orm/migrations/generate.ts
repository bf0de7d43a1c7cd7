import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from '../connection/database.ts';
import type { ModelClass } from '../is-model.ts';
import { describeTables } from '../schema/describe-tables.ts';
import { readBaseline } from './baseline.ts';
import { lacksValue, type Step } from './change.ts';
import { compare } from './comparing/compare.ts';
import { type Draft, type DraftOptions, draftSteps } from './draft.ts';
import { invalidMigration, refuseLosses } from './errors.ts';
import type { FolderOptions } from './files.ts';
import { isProvided } from './provided.ts';
import { migrationStatus } from './runner.ts';
import { Workspace } from './workspace.ts';

export interface GenerateOptions extends DraftOptions {
  readonly allowDataLoss?: boolean;
}

export interface Generated extends Draft {
  /** What its author should look at before it meets a table with rows. */
  readonly warnings: readonly string[];
}

/** Writes the migration that takes the database to the models, unless they agree already. */
export async function generateMigration(
  database: Database,
  models: readonly ModelClass[],
  options: GenerateOptions = {},
): Promise<Generated | undefined> {
  await refusePending(database, options);
  const tables = describeTables(models);
  const baseline = await readBaseline(options);
  const steps = await Workspace.use(database, (workspace) => compare(workspace, tables, baseline));
  if (steps.length === 0) return undefined;
  const losses = steps.flatMap((step) => step.losses ?? []);
  if (!options.allowDataLoss) refuseLosses(losses);
  const draft = draftSteps(steps, options);
  writeDraft(draft);
  const warnings = steps.flatMap((step) => step.warnings ?? []);
  return { ...draft, warnings: [...losses, ...warnings, ...steps.flatMap(unfilledColumns)] };
}

export async function refusePending(database: Database, options: FolderOptions): Promise<void> {
  const pending = (await migrationStatus(database, options)).filter(
    ({ name, state }) => state === 'pending' && !isProvided(name),
  );
  if (pending.length > 0) {
    const names = pending.map(({ name }) => name).join(', ');
    throw invalidMigration(
      `Run db:migrate first, or the new migration would repeat what is pending: ${names}.`,
    );
  }
}

export function writeDraft({ file, source }: Draft): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, source, { flag: 'wx' });
}

/** The table may be empty here, and hold rows in production. */
function unfilledColumns({ up }: Step): string[] {
  if (up.kind !== 'addColumns') return [];
  return up.part.columns
    .filter(lacksValue)
    .map(
      ({ name }) =>
        `${up.part.name}.${name} is required: where the table has rows, it needs .default(() => value) in the migration`,
    );
}
