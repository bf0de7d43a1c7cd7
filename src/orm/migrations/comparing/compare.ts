import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { TableDescription } from '../../schema/table.ts';
import type { Baseline } from '../baseline.ts';
import { type Step, tableOf } from '../change.ts';
import type { Session } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialect-of.ts';
import { involves } from '../editing/evolve.ts';
import { invalidMigration } from '../errors.ts';
import { isProvided } from '../provided.ts';
import { readRecords } from '../records.ts';
import { compareTable, type TableDifference } from './compare-table.ts';
import { existingPivot } from './pivots.ts';
import { planChanges } from './plan.ts';
import { Restorer } from './restorations.ts';

/** The steps that take the database to these tables. No other table is changed. */
export async function compare(
  session: Session,
  wanted: readonly TableDescription[],
  baseline: Baseline,
): Promise<Step[]> {
  const tables = (await withoutFrameworkTables(session, wanted)).filter((each) => !each.unmanaged);
  const dialect = dialectOf(session);
  const rawTypes = await learnRawTypes(session, tables);
  const context = { dialect: session.dialect, rawTypes, baseline };
  const newTables: TableDescription[] = [];
  const hidden = new Map<string, string>();
  const differences: TableDifference[] = [];
  for (const table of tables) {
    const stored = await dialect.readTable(table.name);
    if (stored?.isView) continue;
    if (stored?.laterSchema) hidden.set(table.name, stored.laterSchema);
    const exists = stored && !stored.laterSchema;
    const own = exists && table.isPivot ? existingPivot(stored, table, differences) : table;
    await checkTargets(session, own, tables);
    if (exists) differences.push(compareTable(stored, own, context));
    else newTables.push(managedPart(table));
  }
  const steps = planChanges(
    newTables,
    differences,
    context,
    new Restorer(session.dialect, dialect),
  );
  return steps.map((step) => {
    const name = tableOf(step.up);
    const schema = step.up.kind === 'createTable' && hidden.get(name);
    return schema ? { ...step, warnings: [`The new table ${name} hides ${schema}.${name}`] } : step;
  });
}

function managedPart(table: TableDescription): TableDescription {
  const left = table.columns.filter(
    ({ name, unmanaged }) => unmanaged && !table.primaryKey.includes(name),
  );
  return {
    ...table,
    columns: table.columns.filter((column) => !left.includes(column)),
    indexes: table.indexes.filter((index) => !left.some(({ name }) => involves(index, name))),
  };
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

async function learnRawTypes(
  session: Session,
  tables: readonly TableDescription[],
): Promise<Map<string, string>> {
  const { dialect } = session;
  const rawTypes = new Map<string, string>();
  for (const column of tables.flatMap(({ columns }) => columns.filter((each) => !each.unmanaged))) {
    const type = sqlTypeOf(column, dialect);
    if (rawTypes.has(type) || type === sqlTypeOf({ ...column, sqlType: undefined }, dialect))
      continue;
    rawTypes.set(type, await dialectOf(session).normalizeType(type));
  }
  return rawTypes;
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
