import {
  type ColumnKind,
  type ColumnType,
  type DialectName,
  rawSqlFor,
} from '../columns/column.ts';
import type { Engine } from '../connection/engine.ts';
import { Bound, type Expression, fragment } from './statement.ts';

// Expressions that give the same answer on each database, where the plain ones would not.

/** What a driver would round, or shift into the local time zone, unless the ORM set it up. */
const LOSSY: Readonly<Record<DialectName, readonly ColumnKind[]>> = {
  sqlite: ['bigint'],
  postgres: ['bigint', 'decimal', 'json'],
  mysql: ['bigint', 'decimal', 'date', 'datetime', 'json', 'array'],
};

/** A value in the list of a select. */
export function readable(value: Expression, type: ColumnType, engine: Engine): Expression {
  const { dialect, borrowed } = engine;
  const { kind } = type;
  if (dialect === 'postgres') {
    if (isParsedByPg(type)) return fragment`cast(${value} as text)`;
    // JSON has ISO 8601 under any DateStyle.
    if (borrowed && (kind === 'date' || kind === 'datetime'))
      return fragment`(to_json(${value}) #>> '{}')`;
  }
  if ((dialect !== 'sqlite' && !borrowed) || !LOSSY[dialect].includes(kind)) return value;
  return dialect === 'mysql' ? fragment`cast(${value} as char)` : fragment`cast(${value} as text)`;
}

/** pg knows the arrays of only some types, and makes objects of what a text column should show. */
function isParsedByPg({ kind, sqlType }: ColumnType): boolean {
  const isText = kind === 'text' || kind === 'string';
  return (
    kind === 'array' ||
    (isText && /^(?:interval|point|circle)/i.test(rawSqlFor(sqlType, 'postgres') ?? ''))
  );
}

/** A value to sort or compare by size. SQLite keeps decimals as text, where "9" follows "10". */
export function sortable(
  value: Expression,
  type: ColumnType | undefined,
  dialect: DialectName,
): Expression {
  return isTextDecimal(type, dialect) ? anyNumber(value, dialect) : value;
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
  return dialect === 'mysql' && (type?.kind === 'json' || type?.kind === 'array')
    ? fragment`cast(json_extract(${value}, '$') as binary)`
    : value;
}

export function orZero(value: Expression): Expression {
  return fragment`coalesce(${value}, 0)`;
}

/** Null counts as zero. */
export function plus(
  nullable: Expression,
  amount: Bound,
  type: ColumnType,
  engine: Engine,
): Expression {
  const { dialect } = engine;
  const value = orZero(nullable);
  if (isTextDecimal(type, dialect)) {
    return engine.borrowed
      ? rounded(fragment`${value} + ${amount}`, type)
      : fragment`neuron_decimal_add(${value}, ${amount}, ${new Bound(type.scale ?? 0)})`;
  }
  // MySQL would add a bound value as a float, and lose the last digits of a large number.
  const needsCast = dialect === 'mysql' && type.kind !== 'float';
  return fragment`${value} + ${needsCast ? anyNumber(amount, dialect) : amount}`;
}

/** An aggregate that gives a value of the column's own type. */
export function typedAggregate(
  name: 'sum' | 'min' | 'max',
  value: Expression,
  type: ColumnType | undefined,
  engine: Engine,
  isDistinct = false,
): Expression {
  const start = isDistinct ? `${name}(distinct ` : `${name}(`;
  const call = (argument: Expression): Expression => ({ sql: [start, ')'], with: [argument] });
  if (!type || !isTextDecimal(type, engine.dialect)) return call(value);
  // SQLite allows `distinct` only in a function of one argument.
  if (engine.borrowed || isDistinct) return rounded(call(anyNumber(value, 'sqlite')), type);
  return { sql: [`neuron_decimal_${name}(`, ', ', ')'], with: [value, new Bound(type.scale ?? 0)] };
}

function isTextDecimal(type: ColumnType | undefined, dialect: DialectName): boolean {
  return dialect === 'sqlite' && type?.kind === 'decimal';
}

/** A borrowed SQLite lacks the ORM's exact functions. */
function rounded(value: Expression, { scale }: ColumnType): Expression {
  const format = new Bound(`%.${scale}f`);
  return fragment`case when ${value} is not null then printf(${format}, ${value}) end`;
}

/** PostgreSQL matches no pattern against a type of its own, such as an enum. */
export function asText(
  value: Expression,
  type: ColumnType | undefined,
  dialect: DialectName,
): Expression {
  const isOwnType = type?.enumType || (type?.kind === 'enum' && type.sqlType);
  return dialect === 'postgres' && isOwnType ? fragment`cast(${value} as text)` : value;
}

/** A match in any letter case, where a backslash escapes. */
export function like(value: Expression, pattern: Bound, dialect: DialectName): Expression {
  if (dialect === 'postgres') return fragment`${value} ilike ${pattern}`;
  if (dialect === 'mysql') return fragment`lower(${value}) like lower(${pattern})`;
  return fragment`${value} like ${pattern} escape char(92)`;
}

/** In the update of an upsert: the value that the insert proposed for a column. */
export function proposed(column: string, dialect: DialectName): Expression {
  return dialect === 'mysql' ? fragment`values(${{ column }})` : { table: 'excluded', column };
}
