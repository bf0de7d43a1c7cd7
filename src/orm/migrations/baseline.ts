import { NeuronError } from '../../support/errors/neuron-error.ts';
import { invalidMigration } from './errors.ts';
import { type FolderOptions, importFile, listModules, MIGRATIONS_FOLDER } from './files.ts';

export const BASELINE_FORMAT = 1;

/** The tables that `db:pull` found, each with the names of its indexes and foreign keys. */
export type Baseline = ReadonlyMap<string, readonly string[]>;

/** From the export `baseline` of the migrations whose names end in `-baseline`. */
export async function readBaseline(options: FolderOptions): Promise<Baseline> {
  const tables = new Map<string, readonly string[]>();
  for (const [name, file] of listModules(options.folder ?? MIGRATIONS_FOLDER)) {
    if (!name.endsWith('-baseline')) continue;
    const { baseline } = await importFile(file, options);
    for (const [table, names] of tablesOf(baseline, file)) tables.set(table, names);
  }
  return tables;
}

function tablesOf(baseline: unknown, file: string): [string, readonly string[]][] {
  const { format, tables } = Object(baseline) as { format?: unknown; tables?: unknown };
  // A migration of the application's own may have that name.
  if (format === undefined) return [];
  if (format !== BASELINE_FORMAT) {
    const message = `${file} was written by a later version of neuron-mvc. Upgrade this one.`;
    throw new NeuronError('E_UNSUPPORTED', message);
  }
  const entries = Object.entries<unknown>(Object(tables));
  if (tables && entries.every(([, names]) => Array.isArray(names)))
    return entries as [string, string[]][];
  throw invalidMigration(`In ${file}, baseline.tables must give each table a list of names.`);
}
