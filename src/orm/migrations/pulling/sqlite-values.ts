import { codecOf } from '../../columns/codecs.ts';
import type { ColumnKind } from '../../columns/column.ts';
import type { StoredColumn } from '../dialects/dialect.ts';
import type { ColumnValues, Type } from './column-values.ts';

/** For each kind, the values that it may be unable to read. */
const DOUBTFUL: Partial<Record<ColumnKind, (name: string) => string>> = {
  boolean: (name) => `lower(${name}) not in ('0', '1', 't', 'f', 'true', 'false')`,
  datetime: (name) => `typeof(${name}) = 'text' and julianday(${name}) is null`,
  time: (name) => `${name} is not time(${name})`,
  decimal: (name) => `typeof(${name}) = 'text'`,
};

/** SQLite lets a column hold anything, so this gives a kind that reads what it does hold. */
export async function bySqliteValues(
  values: ColumnValues,
  column: StoredColumn,
  type: Type,
): Promise<Type> {
  const { name } = values;
  const { kind, scale = 0 } = type;
  if (column.type === '') {
    if (await holds(values, 'blob')) return { kind: 'binary' };
    const isNumeric = await values.has(`typeof(${name}) in ('integer', 'real')`);
    return isNumeric ? numberType(values, column, type) : type;
  }
  if (kind === 'integer' || kind === 'bigint' || kind === 'float')
    return numberType(values, column, type);
  if (kind === 'json')
    return (await values.has(`not json_valid(${name})`)) ? { kind: 'text' } : type;
  // Laravel, for one, writes a time of day into a `date`.
  if (kind === 'date' && (await values.has(`${name} is not date(${name})`)))
    return bySqliteValues(values, column, { kind: 'datetime' });

  const doubtful = DOUBTFUL[kind]?.(name);
  if (doubtful && !(await values.sample(doubtful)).every((value) => canRead(type, value)))
    return { kind: 'text' };
  // The margin is for the noise that sums of floats leave.
  const hasMoreDecimals = `abs(${name} - round(${name}, ${scale})) > abs(${name}) * 1e-12`;
  return kind === 'decimal' && (await values.has(hasMoreDecimals)) ? { kind: 'float' } : type;
}

async function numberType(values: ColumnValues, column: StoredColumn, type: Type): Promise<Type> {
  const { name } = values;
  if (await holds(values, 'text')) return { kind: 'text' };
  if (type.kind === 'float' || (await holds(values, 'real'))) return { kind: 'float' };
  const exceeds = (limit: number) => values.has(`${name} > ${limit} or ${name} < -${limit}`);
  if (type.kind === 'bigint') return type;
  if (!(await exceeds(2 ** 31 - 1))) return { kind: 'integer' };
  if (column.autoIncrement || column.type === '' || (await exceeds(Number.MAX_SAFE_INTEGER)))
    return { kind: 'bigint' };
  return { kind: 'integer', sqlType: { sqlite: column.type } };
}

function holds(values: ColumnValues, storage: string): Promise<boolean> {
  return values.has(`typeof(${values.name}) = '${storage}'`);
}

function canRead(type: Type, stored: unknown): boolean {
  const { encode, decode = (same) => same } = codecOf(type);
  try {
    const value = decode(stored);
    return value === null || encode(value) !== undefined;
  } catch {
    return false;
  }
}
