import { type Encoded, isStorableText } from '../../columns/codecs.ts';
import type { ColumnKind, DialectName } from '../../columns/column.ts';
import { toDecimal } from '../../columns/decimal.ts';
import { InvalidQuery } from '../../errors.ts';
import { anyNumber, asText, equatable, like, sortable } from '../../sql/portable.ts';
import { amongInstants, compareInstant } from '../../sql/sqlite-instants.ts';
import {
  ALWAYS,
  Bound,
  type Comparison,
  type Expression,
  fragment,
  NEVER,
} from '../../sql/statement.ts';
import type { Operand } from '../query-context.ts';
import type { Operator } from '../types.ts';
import { encodeLoose } from './raw.ts';

export const NUMERIC_KINDS: readonly ColumnKind[] = ['integer', 'bigint', 'float', 'decimal'];
const TEXT_KINDS: readonly ColumnKind[] = ['string', 'text', 'enum'];
/** SQLite refuses a pattern of more than 50,000 bytes. */
const MAX_PATTERN_LENGTH = 10_000;
const MAX_PADDED_LIST = 512;

/** A value that the column cannot hold equals no row, so a mistyped URL finds nothing. */
export function compare(
  operand: Operand,
  operator: Exclude<Operator, '<>'>,
  value: unknown,
  dialect: DialectName,
): Expression {
  if (operator === 'like' || operator === 'not like' || operator === 'contains') {
    return match(operand, operator, value, dialect);
  }
  const isEquality = operator === '=' || operator === '!=';
  if (isEquality && value === null) return isNull(operand, operator === '!=');
  if (!isEquality || operand.isComputed) return compareSize(operand, operator, value, dialect);

  const encoded = encode(operand, value);
  if (encoded === undefined) return operator === '=' ? NEVER : isNull(operand, true);
  if (isInstantText(operand, encoded, dialect))
    return compareInstant(operand.value, operator, encoded);
  const type = operand.attribute?.spec;
  const [left, right] = [operand.value, new Bound(encoded)];
  return {
    left: equatable(left, type, dialect),
    is: operator,
    right: equatable(right, type, dialect),
  };
}

export function isNull({ value }: Operand, not: boolean): Expression {
  return not ? fragment`${value} is not null` : fragment`${value} is null`;
}

/** `null` in the list means the rows with no value, which SQL's `in` would never match. */
export function among(
  operand: Operand,
  values: readonly unknown[],
  not: boolean,
  dialect: DialectName,
): Expression {
  const type = operand.attribute?.spec;
  const list: Expression[] = [];
  for (const value of values) {
    const encoded = value === null ? undefined : encode(operand, value);
    if (encoded !== undefined) list.push(equatable(new Bound(encoded), type, dialect));
  }
  const tests = values.includes(null) ? [isNull(operand, not)] : [];
  const [first] = list;
  if (first && dialect === 'sqlite' && type?.kind === 'datetime') {
    const matches = amongInstants(
      operand.value,
      list.map((each) => (each as Bound).value as Date),
    );
    tests.push(not ? fragment`not (${matches})` : matches);
  } else if (first) {
    // Repeats change nothing, and let lists of many lengths share one prepared statement.
    while (list.length < MAX_PADDED_LIST && (list.length & (list.length - 1)) !== 0)
      list.push(first);
    const left = equatable(operand.value, type, dialect);
    tests.push(not ? fragment`${left} not in ${{ list }}` : fragment`${left} in ${{ list }}`);
  }
  if (tests.length < 2) return tests[0] ?? (not ? ALWAYS : NEVER);
  return not ? { and: tests } : { or: tests };
}

function isInstantText(
  { attribute }: Operand,
  value: unknown,
  dialect: DialectName,
): value is Date {
  return dialect === 'sqlite' && attribute?.spec.kind === 'datetime' && value instanceof Date;
}

function encode({ attribute }: Operand, value: unknown): Encoded | undefined {
  if (!attribute) return encodeLoose('a column', value);
  const encoded = attribute.codec.encode(value);
  if (encoded !== undefined || typeof value !== 'object') return encoded;
  const advice = Array.isArray(value) ? ' For a list, use whereIn.' : '';
  throw new InvalidQuery(
    `A filter on ${attribute.property} takes ${attribute.codec.expects}.${advice}`,
  );
}

function compareSize(
  operand: Operand,
  is: Comparison,
  value: unknown,
  dialect: DialectName,
): Expression {
  const { attribute } = operand;
  if (value === null)
    throw new InvalidQuery(`Nothing is ${is} null. Use whereNull or whereNotNull.`);
  const left = sortable(operand.value, attribute?.spec, dialect);
  const encoded = encode(operand, value);
  if (isInstantText(operand, encoded, dialect)) return compareInstant(operand.value, is, encoded);
  if (encoded !== undefined) {
    return { left, is, right: sortable(new Bound(encoded), attribute?.spec, dialect) };
  }
  // An integer column cannot hold 2.5, but it can be less.
  const isNumeric = attribute && NUMERIC_KINDS.includes(attribute.spec.kind);
  const number = isNumeric ? toDecimal(value, 30, 65)?.replace(/\.?0+$/, '') : undefined;
  if (number) return { left, is, right: anyNumber(new Bound(number), dialect) };
  throw new InvalidQuery(`A filter on ${attribute?.property} takes ${attribute?.codec.expects}.`);
}

function match(
  operand: Operand,
  operator: string,
  text: unknown,
  dialect: DialectName,
): Expression {
  const { attribute } = operand;
  if (attribute && !TEXT_KINDS.includes(attribute.spec.kind)) {
    throw new InvalidQuery(
      `"${operator}" needs a text column, which ${attribute.property} is not.`,
    );
  }
  if (typeof text !== 'string' || text.length > MAX_PATTERN_LENGTH) {
    throw new InvalidQuery(`"${operator}" takes text of at most ${MAX_PATTERN_LENGTH} characters.`);
  }
  if (!isStorableText(text)) return operator === 'not like' ? isNull(operand, true) : NEVER;
  const pattern =
    operator === 'contains'
      ? `%${text.replace(/[\\%_]/g, '\\$&')}%`
      : // A backslash at the very end escapes nothing, which PostgreSQL would refuse.
        text.replace(/\\(.|$)/gs, (pair, next) => (next ? pair : '\\\\'));
  const matches = like(
    asText(operand.value, attribute?.spec, dialect),
    new Bound(pattern),
    dialect,
  );
  return operator === 'not like' ? fragment`not (${matches})` : matches;
}
