import { rawSqlFor } from '../../columns/column.ts';
import { type ColumnChange, lacksValue } from '../change.ts';
import type { Alteration, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { checkAddition, checkAlteration } from './check-rows.ts';
import { asStored, involves } from './evolve.ts';
import { columnOf, type Tools } from './tools.ts';

export async function addColumns(
  tools: Tools,
  table: StoredTable,
  columns: readonly ColumnChange[],
): Promise<void> {
  const { session, dialect, write, isSimulated } = tools;
  for (const column of isSimulated ? [] : columns) await checkAddition(session, table.name, column);
  const corrections: Alteration[] = [];
  for (const to of columns) {
    // SQLite adds no column with a computed default, nor a required one with none.
    const isComputed = to.default === undefined && rawSqlFor(to.defaultSql, 'sqlite');
    const isLate = session.dialect === 'sqlite' && (isComputed || lacksValue(to));
    const first = isLate
      ? { ...to, nullable: true, defaultSql: undefined }
      : { ...to, default: to.default ?? to.fill?.() };
    await session.run(write.alterTable(table.name, `add column ${write.column(first)}`));
    if (isLate && isComputed) await setWhereNull(tools, table, to);
    if (to.fill || isLate) corrections.push({ from: asStored(first, session.dialect), to });
  }
  if (corrections.length > 0) await dialect.changeColumns(table, corrections);
}

export async function changeColumns(
  tools: Tools,
  table: StoredTable,
  columns: readonly ColumnChange[],
): Promise<void> {
  const { session, dialect, isSimulated } = tools;
  const alterations = columns.map((to) => ({ from: columnOf(table, to.name), to }));
  for (const { from, to } of isSimulated ? [] : alterations)
    await checkAlteration(session, table, from, to);
  const filled: Alteration[] = [];
  for (const { from, to } of alterations) {
    const mustFill = from.nullable && !to.nullable && !lacksValue(to) && !to.generatedAs;
    filled.push({ from: mustFill ? await fillNulls(tools, table, from, to) : from, to });
  }
  await dialect.changeColumns(table, filled);
}

/** Left to themselves, the databases would drop an index on the column, shorten it, or refuse. */
export async function dropColumn(
  { session, dialect, write }: Tools,
  table: StoredTable,
  column: string,
): Promise<void> {
  const { name } = columnOf(table, column);
  for (const constraint of table.constraints) {
    if (constraint.columns.includes(name)) await dialect.dropConstraint(table.name, constraint);
  }
  for (const key of table.foreignKeys) {
    if (key.column === name) await dialect.dropForeignKey(table.name, key);
  }
  for (const index of table.indexes) {
    if (involves(index, name)) await dialect.dropIndex(table, index);
  }
  await session.run(write.alterTable(table.name, `drop column ${write.name(name)}`));
}

/** The value is written for the new type, so that comes first. Gives the column as it is then. */
async function fillNulls(
  tools: Tools,
  table: StoredTable,
  from: StoredColumn,
  to: ColumnChange,
): Promise<StoredColumn> {
  const { session, dialect, isSimulated } = tools;
  const retyped = asStored({ ...to, nullable: true }, session.dialect);
  const isRetyped = from.type !== retyped.type;
  if (isRetyped) await dialect.changeColumns(table, [{ from, to: retyped }]);
  await setWhereNull(tools, table, to);
  if (!isRetyped) return from;
  const clauses = from.clauses.filter(({ kind }) => kind !== 'type');
  const now = isSimulated ? undefined : await dialect.readTable(table.name);
  return now ? columnOf(now, to.name) : { ...retyped, clauses };
}

async function setWhereNull(
  { session, write }: Tools,
  table: StoredTable,
  to: ColumnChange,
): Promise<void> {
  const name = write.name(to.name);
  const constant = to.default ?? to.fill?.();
  const value =
    constant === undefined ? rawSqlFor(to.defaultSql, session.dialect) : write.value(constant, to);
  await session.run(
    `update ${write.table(table.name)} set ${name} = ${value} where ${name} is null`,
  );
}
