import { join } from 'node:path';
import { kebabCase } from '../../support/text/naming.ts';
import type { TableDescription } from '../schema/table.ts';
import { type Step, tableOf } from './change.ts';
import { planCreation } from './comparing/plan.ts';
import { invalidMigration } from './errors.ts';
import { listModules, MIGRATIONS_FOLDER } from './files.ts';
import { EMPTY_MIGRATION, migrationSource } from './source/migration-source.ts';
import { stampOf } from './stamp.ts';

/** A migration that is yet to be written to its file. */
export interface Draft {
  readonly file: string;
  readonly source: string;
}

export interface DraftOptions {
  readonly folder?: string;
  /** What follows the time in the file's name. By default it is made from the changes. */
  readonly name?: string;
}

// With its time, a name must fit a file system's 255 bytes.
const MAX_NAME_BYTES = 200;

/** The migration that creates these tables. It needs no database, and does not load Kysely. */
export function draftTables(
  tables: readonly TableDescription[],
  options: DraftOptions = {},
): Draft {
  return draftSteps(planCreation(tables), options);
}

export function draftEmpty(options: DraftOptions = {}): Draft {
  return { file: nextFile(options.name ?? 'migration', options), source: EMPTY_MIGRATION };
}

export function draftSteps(steps: readonly Step[], options: DraftOptions): Draft {
  return {
    file: nextFile(options.name ?? summarize(steps), options),
    source: migrationSource(steps),
  };
}

function summarize(steps: readonly Step[]): string {
  const tables = [...new Set(steps.map(({ up }) => tableOf(up)))];
  const created = steps.filter(({ up }) => up.kind === 'createTable');
  const verb = created.length === tables.length ? 'create' : 'change';
  return `${verb} ${tables.length > 2 ? 'tables' : tables.join(' and ')}`;
}

export function nextFile(name: string, { folder = MIGRATIONS_FOLDER }: DraftOptions): string {
  const words = kebabCase(name).normalize();
  if (!words || Buffer.byteLength(words) > MAX_NAME_BYTES) {
    throw invalidMigration(
      `The name of a migration needs a word, and at most ${MAX_NAME_BYTES} bytes.`,
    );
  }
  // It must sort last, even when it is the second within a second or a colleague's clock is ahead.
  const stamps = [...listModules(folder).keys()].map(
    (other) => Number(/^\d{14}(?!\d)/.exec(other)?.[0] ?? 0) + 1,
  );
  return join(folder, `${Math.max(Number(stampOf(new Date())), ...stamps)}-${words}.ts`);
}
