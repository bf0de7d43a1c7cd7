import { type ColumnChange, lacksValue } from '../change.ts';
import { isWidening } from '../comparing/widening.ts';
import type { Session, StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { SqlWriter } from '../dialects/sql-writer.ts';
import { migrationFailed } from '../errors.ts';
import { fits } from './fits.ts';

const BATCH = 5000;

/** Left to themselves, the databases would refuse the column, or fill it with zeros. */
export async function checkAddition(
  session: Session,
  table: string,
  column: ColumnChange,
): Promise<void> {
  if (!lacksValue(column) || !(await hasRow(session, table))) return;
  throw migrationFailed(
    `${table} has rows, which need a value for the new column ${column.name}. Give it .default(value), .default(() => value) to fill only those rows, or .nullable().`,
  );
}

/** Left to themselves, the databases would round a value that does not fit, refuse it, or keep it. */
export async function checkAlteration(
  session: Session,
  table: StoredTable,
  from: StoredColumn,
  to: ColumnChange,
): Promise<void> {
  const write = new SqlWriter(session.dialect);
  const label = `${table.name}.${to.name}`;
  const isNull = `${write.name(from.name)} is null`;
  if (from.nullable && lacksValue(to) && (await hasRow(session, table.name, isNull))) {
    throw migrationFailed(`${label} holds nulls. Fill them first, or give the column a default.`);
  }
  if (to.sqlType || from.type === write.type(to) || isWidening(from, to)) return;
  for await (const { text, key } of valuesOf(session, table, from.name)) {
    if (fits(text, from, to)) continue;
    // The value itself may be private, and the message may be logged.
    const row = key.length > 0 ? ` (${table.primaryKey.join(', ')} = ${key.join(', ')})` : '';
    throw migrationFailed(
      `${label} holds a value that does not fit ${write.type(to)}${row}. Change such values first.`,
    );
  }
}

async function hasRow(session: Session, table: string, condition = '1 = 1'): Promise<boolean> {
  const name = new SqlWriter(session.dialect).table(table);
  return (await session.query(`select 1 from ${name} where ${condition} limit 1`)).length > 0;
}

async function* valuesOf(
  session: Session,
  { name, primaryKey }: StoredTable,
  column: string,
): AsyncGenerator<{ text: string; key: string[] }> {
  const write = new SqlWriter(session.dialect);
  const selected = [column, ...primaryKey].map(
    (each, place) => `${write.asText(each)} as neuron_${place}`,
  );
  const select = `select ${selected.join(', ')} from ${write.table(name)} where ${write.name(column)} is not null`;
  const keys = write.names(primaryKey);
  const page = keys && ` order by ${keys} limit ${BATCH}`;
  let after = '';
  for (;;) {
    const rows = await session.query<Record<string, string>>(select + after + page);
    const values = rows.map(Object.values).map(([text, ...key]) => ({ text, key }));
    yield* values;
    if (!page || rows.length < BATCH) return;
    after = ` and (${keys}) > (${values
      .at(-1)
      ?.key.map((part) => write.text(part))
      .join(', ')})`;
  }
}
