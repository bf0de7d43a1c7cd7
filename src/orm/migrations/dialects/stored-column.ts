import { codecOf } from '../../columns/codecs.ts';
import type { ColumnKind, ColumnType, DialectName } from '../../columns/column.ts';
import { decodeTime } from '../../columns/time.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { Value } from '../change.ts';
import type { StoredColumn } from './dialect.ts';

/** For a type that `sqlTypeOf` does not write, the first match is the nearest kind. */
const KINDS: readonly (readonly [ColumnKind, RegExp])[] = [
  ['boolean', /^bool/],
  ['bigint', /^(?:bigint|int8)\b/],
  ['integer', /^(?:tiny|small|medium)?int(?:eger|\d)?\b/],
  ['float', /^(?:real|double|float)/],
  ['decimal', /^(?:decimal|numeric)/],
  ['json', /^json/],
  ['datetime', /^(?:datetime|timestamp)/],
  ['date', /^date$/],
  ['time', /^time\b/],
  ['binary', /blob$|^bytea$|binary\b/],
  ['uuid', /^uuid$/],
  ['string', /char/],
  ['text', /text/],
];

/** The way back from `sqlTypeOf`, so that a `down` written from one database suits the others. */
export function typeFromSql(type: string, dialect: DialectName): ColumnType {
  if (dialect === 'postgres' && type.endsWith('[]'))
    return { kind: 'array', element: typeFromSql(type.slice(0, -2), dialect) };
  const [first, second = 0] = type.match(/\d+/g)?.map(Number) ?? [];
  const sized = (kind: ColumnKind): ColumnType => {
    if (kind === 'string') return { kind, length: first ?? 255 };
    if (kind === 'binary' && first) return { kind, length: first };
    return kind === 'decimal'
      ? { kind, precision: first ?? 38, scale: first ? second : 10 }
      : { kind };
  };
  const exact = KINDS.map(([kind]) => sized(kind)).find(
    (each) => sqlTypeOf(each, dialect) === type,
  );
  const nearest = KINDS.find(([, pattern]) => pattern.test(type))?.[0] ?? 'text';
  return exact ?? { ...sized(nearest), sqlType: { [dialect]: type } };
}

export function storedColumn(
  column: Pick<StoredColumn, 'name' | 'type' | 'nullable' | 'autoIncrement' | 'defaultText'>,
  dialect: DialectName,
): StoredColumn {
  const type = typeFromSql(column.type, dialect);
  return { ...column, ...type, default: constantOf(column.defaultText, type) };
}

/** A constant of this type, from the text of a default. */
export function constantOf(text: string | undefined, type: ColumnType): Value | undefined {
  if (text === undefined || type.kind !== 'array') return valueFromText(text, type.kind);
  const { encode, decode } = codecOf(type);
  return encode(decode?.(text)) ?? undefined;
}

/** The text of a constant in standard SQL, or undefined for an expression. */
export function constantText(sql: string | null): string | undefined {
  if (sql === null) return undefined;
  const hex = /^x'([\da-f]*)'$/i.exec(sql)?.[1];
  if (hex !== undefined) return `\\x${hex}`;
  const quoted = /^'((?:[^']|'')*)'(?:::[^']+)?$/.exec(sql)?.[1];
  if (quoted !== undefined) return quoted.replaceAll("''", "'");
  return /^(?:[+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?|true|false)$/i.test(sql) ? sql : undefined;
}

/** Reads a value that the database has written as text. */
export function valueFromText(text: string | undefined, kind: ColumnKind): Value | undefined {
  if (text === undefined) return undefined;
  if (kind === 'integer' || kind === 'float') return Number(text);
  if (kind === 'bigint') return /^-?\d+$/.test(text) ? BigInt(text) : text;
  if (kind === 'boolean') return Number(!/^(?:0|f|false)$/i.test(text));
  if (kind === 'time') return decodeTime(text);
  if (kind === 'binary')
    return /^\\x/.test(text) ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text);
  if (kind !== 'datetime') return text;
  const iso = text.replace(' ', 'T').replace(/(?<=T.*[+-]\d\d)$/, ':00');
  const instant = new Date(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
  return Number.isNaN(instant.getTime()) ? text : instant;
}
