import type { ColumnKind, ColumnType, DialectName } from '../columns/column.ts';
import type { Engine } from '../connection/engine.ts';
import { Bound, type Expression, fragment } from './statement.ts';

// Expressions that give the same answer on each database, where the plain ones would not.

/** What a driver would round, or shift into the local time zone, unless the ORM set it up. */
const LOSSY: Readonly<Record<DialectName, readonly ColumnKind[]>> = {
  sqlite: ['bigint'],
  postgres: ['bigint', 'decimal', 'date', 'json'],
  mysql: ['bigint', 'decimal', 'date', 'datetime', 'json'],
};

/** A value in the list of a select. */
export function readable(value: Expression, { kind }: ColumnType, engine: Engine): Expression {
  const { dialect, borrowed } = engine;
  if ((dialect !== 'sqlite' && !borrowed) || !LOSSY[dialect].includes(kind)) return value;
  return dialect === 'mysql' ? fragment`cast(${value} as char)` : fragment`cast(${value} as text)`;
}

/** A value to sort or compare by size. SQLite keeps decimals as text, where "9" follows "10". */
export function sortable(
  value: Expression,
  type: ColumnType | undefined,
  dialect: DialectName,
): Expression {
  return dialect === 'sqlite' && type?.kind === 'decimal' ? anyNumber(value, dialect) : value;
}

/** A number of any size, which PostgreSQL would otherwise squeeze into the column's type. */
export function anyNumber(value: Expression, dialect: DialectName): Expression {
  return dialect === 'mysql'
    ? fragment`cast(${value} as decimal(65, 30))`
    : fragment`cast(${value} as numeric)`;
}

/** A value to test for equality. MySQL takes text for a JSON string, not for a document. */
export function equatable(
  value: Expression,
  type: ColumnType | undefined,
  dialect: DialectName,
): Expression {
  return dialect === 'mysql' && type?.kind === 'json'
    ? fragment`json_extract(${value}, '$')`
    : value;
}

/** The result of arithmetic on a column, in the spelling of that column. */
export function computed(value: Expression, type: ColumnType, dialect: DialectName): Expression {
  if (dialect !== 'sqlite' || type.kind !== 'decimal') return value;
  // printf alone would turn null into 0.
  return fragment`printf(${new Bound(`%.${type.scale}f`)} || substr(${value}, 1, 0), ${value})`;
}

export function plus(
  value: Expression,
  amount: Bound,
  type: ColumnType,
  dialect: DialectName,
): Expression {
  // MySQL would add a bound value as a float, and lose the last digits of a large number.
  const isExact = dialect === 'mysql' && type.kind !== 'float';
  return computed(
    fragment`${value} + ${isExact ? anyNumber(amount, dialect) : amount}`,
    type,
    dialect,
  );
}

/** A match in any letter case, where a backslash escapes. */
export function like(value: Expression, pattern: Bound, dialect: DialectName): Expression {
  if (dialect === 'postgres') return fragment`${value} ilike ${pattern}`;
  if (dialect === 'mysql') return fragment`lower(${value}) like lower(${pattern})`;
  return fragment`${value} like ${pattern} escape char(92)`;
}
