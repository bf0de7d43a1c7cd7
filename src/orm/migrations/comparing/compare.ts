import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { TableDescription } from '../../schema/table.ts';
import type { Step } from '../change.ts';
import type { Session } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialect-of.ts';
import { invalidMigration } from '../errors.ts';
import { isProvided } from '../provided.ts';
import { readRecords } from '../records.ts';
import type { Spelling } from './compare-columns.ts';
import { compareTable, type TableDifference } from './compare-table.ts';
import { planChanges } from './plan.ts';

/** The steps that take the database to these tables. No other table is changed. */
export async function compare(
  session: Session,
  wanted: readonly TableDescription[],
): Promise<Step[]> {
  const tables = await withoutFrameworkTables(session, wanted);
  const dialect = dialectOf(session);
  const spelling = await learnSpelling(session, tables);
  const newTables: TableDescription[] = [];
  const differences: TableDifference[] = [];
  for (const table of tables) {
    await checkTargets(session, table, tables);
    const stored = await dialect.readTable(table.name);
    if (stored) differences.push(compareTable(stored, table, spelling));
    else newTables.push(table);
  }
  return planChanges(newTables, differences, spelling);
}

/** The first release let a model have such a table, so the prefix is claimed once a plugin has migrated. */
async function withoutFrameworkTables(
  session: Session,
  tables: readonly TableDescription[],
): Promise<readonly TableDescription[]> {
  const own = tables.filter(({ name }) => !name.startsWith('neuron_'));
  if (own.length === tables.length) return tables;
  return (await readRecords(session)).some(({ name }) => isProvided(name)) ? own : tables;
}

async function learnSpelling(
  session: Session,
  tables: readonly TableDescription[],
): Promise<Spelling> {
  const { dialect } = session;
  const rawTypes = new Map<string, string>();
  for (const column of tables.flatMap(({ columns }) => columns)) {
    const type = sqlTypeOf(column, dialect);
    if (rawTypes.has(type) || type === sqlTypeOf({ ...column, sqlType: undefined }, dialect))
      continue;
    rawTypes.set(type, await dialectOf(session).normalizeType(type));
  }
  return { dialect, rawTypes };
}

async function checkTargets(
  session: Session,
  table: TableDescription,
  all: readonly TableDescription[],
): Promise<void> {
  for (const { column, references } of table.foreignKeys) {
    const target =
      all.find(({ name }) => name === references.table) ??
      (await dialectOf(session).readTable(references.table));
    if (target?.columns.some(({ name }) => name === references.column)) continue;
    throw invalidMigration(
      `${table.name}.${column} references ${references.table}.${references.column}, which is neither in the database nor in the models being compared.`,
    );
  }
}
