import type { DialectName } from '../../columns/column.ts';
import type { Session, StoredTable } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialect-of.ts';
import { type PulledColumn, pullColumn } from './columns.ts';
import { surveyMysql } from './mysql.ts';
import { surveyPostgres } from './postgres.ts';
import { surveySqlite } from './sqlite.ts';
import type { Creation } from './survey.ts';

export interface PulledTable extends Omit<StoredTable, 'columns'> {
  readonly columns: readonly PulledColumn[];
}

export interface PulledSchema {
  readonly dialect: DialectName;
  readonly tables: readonly PulledTable[];
  readonly creations: readonly Creation[];
  /** Why a table was passed over. */
  readonly notes: readonly string[];
}

const SURVEYORS = { sqlite: surveySqlite, postgres: surveyPostgres, mysql: surveyMysql };

/** The default schema, with each column as a model would declare it. It changes nothing. */
export async function readSchema(session: Session): Promise<PulledSchema> {
  const survey = await SURVEYORS[session.dialect](session);
  const tables: PulledTable[] = [];
  const notes: string[] = [];
  for (const name of survey.names.filter((each) => !each.startsWith('neuron_'))) {
    const table = await readTable(session, name).catch((error: Error) => {
      notes.push(`${name} has no model: ${error.message}`);
    });
    if (!table) continue;
    const columns: PulledColumn[] = [];
    for (const column of table.columns)
      columns.push(await pullColumn(session, survey, table, column));
    tables.push({ ...table, columns, primaryKey: keyOf(table) });
  }
  return { dialect: session.dialect, tables, creations: survey.creations, notes };
}

/** A view may name a table that is gone, and a virtual table a module that is not loaded. */
async function readTable(session: Session, name: string): Promise<StoredTable> {
  if (name.includes('.')) throw new Error('a dot in the name of a table would mean a schema.');
  const table = await dialectOf(session).readTable(name);
  if (!table?.columns.length) throw new Error('it has no columns that can be read.');
  return table;
}

/** In a table with no primary key, required columns that are unique serve as one. */
function keyOf({ primaryKey, indexes, columns, isView }: StoredTable): readonly string[] {
  if (primaryKey.length > 0 || isView) return primaryKey;
  const isRequired = (name: string) =>
    columns.some((column) => column.name === name && !column.nullable);
  const unique = indexes.find(
    (index) => index.unique && !index.where && !index.isOpaque && index.columns.every(isRequired),
  );
  return unique?.columns ?? [];
}

export function isUnique(
  { primaryKey, indexes }: PulledTable,
  columns: readonly string[],
): boolean {
  const whole = indexes.filter(({ unique, where, isOpaque }) => unique && !where && !isOpaque);
  return [primaryKey, ...whole.map((index) => index.columns)].some(
    (each) => each.length === columns.length && each.every((name) => columns.includes(name)),
  );
}
