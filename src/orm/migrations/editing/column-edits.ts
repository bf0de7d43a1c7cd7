import { type ColumnChange, lacksValue } from '../change.ts';
import type { Alteration, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { checkAddition, checkAlteration } from './check-rows.ts';
import { asStored } from './evolve.ts';
import { columnOf, type Tools } from './tools.ts';

export async function addColumns(
  { session, dialect, write, isSimulated }: Tools,
  table: StoredTable,
  columns: readonly ColumnChange[],
): Promise<void> {
  for (const column of isSimulated ? [] : columns) await checkAddition(session, table.name, column);
  const corrections: Alteration[] = [];
  for (const to of columns) {
    // SQLite adds no required column without a default, even to an empty table.
    const nullable = to.nullable || (session.dialect === 'sqlite' && lacksValue(to));
    const first = { ...to, nullable, default: to.default ?? to.fill?.() };
    await session.run(write.alterTable(table.name, `add column ${write.column(first)}`));
    if (to.fill || nullable !== to.nullable)
      corrections.push({ from: asStored(first, session.dialect), to });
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
    const mustFill = from.nullable && !to.nullable && !lacksValue(to);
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
  for (const key of table.foreignKeys) {
    if (key.column === name) await dialect.dropForeignKey(table.name, key);
  }
  for (const index of table.indexes) {
    if (index.columns.includes(name)) await dialect.dropIndex(table, index);
  }
  await session.run(write.alterTable(table.name, `drop column ${write.name(name)}`));
}

/** The value is written for the new type, so that comes first. Gives the column as it is then. */
async function fillNulls(
  { session, dialect, write }: Tools,
  table: StoredTable,
  from: StoredColumn,
  to: ColumnChange,
): Promise<StoredColumn> {
  const retyped = asStored({ ...to, nullable: true }, session.dialect);
  if (from.type !== retyped.type) await dialect.changeColumns(table, [{ from, to: retyped }]);
  const name = write.name(to.name);
  const value = write.value(to.default ?? to.fill?.() ?? '', to);
  await session.run(
    `update ${write.name(table.name)} set ${name} = ${value} where ${name} is null`,
  );
  return retyped;
}
