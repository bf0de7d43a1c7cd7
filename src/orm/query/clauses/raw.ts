import { type Encoded, isStorableText } from '../../columns/codecs.ts';
import { InvalidQuery, quoted } from '../../errors.ts';
import { Bound, type Fragment } from '../../sql/statement.ts';
import { checkDefined } from '../checks.ts';
import type { Computed } from '../query-state.ts';

/** Quoted text, which is passed over, or one of the characters that matter here. */
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|[?,()[\]]/g;
const ALIAS = /\sas\s+(["`]?)([\p{L}_][\p{L}\d_]*)\1\s*$/iu;

/** A value for which no column says how to encode it. */
export function encodeLoose(label: string, value: unknown): Encoded {
  checkDefined(label, value);
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Uint8Array) return Buffer.from(value);
  const isPlain = value === null || isStorableText(value) || Number.isFinite(value);
  const isBigint = typeof value === 'bigint' && BigInt.asIntN(64, value) === value;
  if (isPlain || isBigint || (value instanceof Date && !Number.isNaN(value.getTime()))) {
    return value as Encoded;
  }
  throw new InvalidQuery(`A query cannot take ${quoted(value)} as a value.`);
}

/** SQL with a `?` for each value. With no values, a `?` is left for PostgreSQL's operator. */
export function rawFragment(sql: string, values: readonly unknown[]): Fragment {
  const pieces = values.length > 0 ? splitAt(sql, '?') : [sql];
  if (pieces.length !== values.length + 1) throw miscount(sql, values);
  return { sql: pieces, with: values.map((value) => new Bound(encodeLoose(sql, value))) };
}

/** The items of a select list, each under the name that its `as` gives it. */
export function rawFields(sql: string, values: readonly unknown[]): Computed[] {
  if (values.length > 0 && splitAt(sql, '?').length !== values.length + 1)
    throw miscount(sql, values);
  const remaining = [...values];
  return splitAt(sql, ',').map((item) => {
    const alias = ALIAS.exec(item);
    const own = remaining.splice(0, splitAt(item, '?').length - 1);
    const value = rawFragment(item.slice(0, alias?.index).trim(), own);
    return { name: alias?.[2], operand: () => ({ value, isComputed: true }), isRaw: true };
  });
}

/** A comma counts only outside brackets. */
function splitAt(sql: string, separator: '?' | ','): string[] {
  const pieces: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of sql.matchAll(TOKEN)) {
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (token !== separator || (separator === ',' && depth > 0)) continue;
    pieces.push(sql.slice(start, index));
    start = index + 1;
  }
  return [...pieces, sql.slice(start)];
}

function miscount(sql: string, values: readonly unknown[]): InvalidQuery {
  return new InvalidQuery(
    `The SQL ${quoted(sql)} must have one ? for each of its ${values.length} values.`,
  );
}
