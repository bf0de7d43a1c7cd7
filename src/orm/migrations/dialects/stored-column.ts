import { isDeepStrictEqual } from 'node:util';
import { codecOf } from '../../columns/codecs.ts';
import type { ColumnKind, ColumnType, DialectName } from '../../columns/column.ts';
import { decodeJson } from '../../columns/decoders.ts';
import { decodeTime } from '../../columns/time.ts';
import { sqlTypeOf } from '../../schema/sql-types.ts';
import type { ColumnDescription } from '../../schema/table.ts';
import type { Value } from '../change.ts';
import type { StoredColumn } from './dialect.ts';

/** For a type that `sqlTypeOf` does not write, the first match is the nearest kind. */
const KINDS: readonly (readonly [ColumnKind, RegExp])[] = [
  ['boolean', /^(?:bool|bit\(1\)$|tinyint\(1\))/],
  ['bigint', /^(?:bigint|int8)\b/],
  ['integer', /^(?:(?:tiny|small|medium)?int(?:eger|\d)?|year)\b/],
  ['float', /^(?:real|double|float)/],
  ['decimal', /^(?:decimal|numeric)/],
  ['json', /^json/],
  ['datetime', /^(?:datetime|timestamp)/],
  ['date', /^date$/],
  ['time', /^time\b/],
  ['binary', /blob$|^bytea$|^(?:var)?binary\b/],
  ['uuid', /^uuid$/],
  ['string', /^[\w ]*char[\w ]*\(\d+\)/],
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

/** The kind that stands for a type, as a model would declare it with no `sqlType`. */
export function withoutRawType({
  kind,
  length,
  precision,
  scale,
  element,
}: ColumnType): ColumnType {
  return { kind, length, precision, scale, element: element && withoutRawType(element) };
}

/** What fills a column, in the database's words. */
interface Sources {
  readonly defaultText: string | undefined;
  readonly defaultSql: string | null | undefined;
  readonly formula: string | null | undefined;
}

/** A constant that no model could give, such as a zero date, is kept as SQL. */
export function storedColumn(
  column: Pick<StoredColumn, 'name' | 'type' | 'nullable' | 'autoIncrement' | 'clauses'>,
  dialect: DialectName,
  { defaultText, defaultSql, formula }: Sources,
): StoredColumn {
  const type = typeFromSql(column.type, dialect);
  const constant = declarableConstant(defaultText, type);
  const isComputed = constant === undefined && defaultSql && !/^null(?:::.*)?$/i.test(defaultSql);
  return {
    ...column,
    ...type,
    default: constant,
    defaultText: constant === undefined ? undefined : defaultText,
    defaultSql: isComputed ? { [dialect]: defaultSql } : undefined,
    generatedAs: formula ? { [dialect]: formula } : undefined,
  };
}

/** The constant, if a model of this type could declare it. */
export function declarableConstant(text: string | undefined, type: ColumnType): Value | undefined {
  if (text === undefined) return undefined;
  if (type.kind === 'boolean' && !/^(?:[01tf]|true|false)$/i.test(text)) return undefined;
  if (type.kind === 'json') return decodeJson(text) == null ? undefined : text;
  const value = constantOf(text, type);
  if (type.kind === 'array' || type.kind === 'enum') return value;
  return codecOf(type).encode(value) === undefined ? undefined : value;
}

export function isSameConstant({ defaultText }: StoredColumn, to: ColumnDescription): boolean {
  const { kind, default: wanted } = to;
  if (defaultText === undefined || wanted === undefined) return defaultText === wanted;
  if (kind === 'array') return String(constantOf(defaultText, to)) === String(wanted);
  if (kind === 'json')
    return isDeepStrictEqual(decodeJson(defaultText), decodeJson(String(wanted)));
  if (kind === 'decimal') return withoutZeros(defaultText) === withoutZeros(String(wanted));
  return isDeepStrictEqual(valueFromText(defaultText, kind), wanted === 0 ? 0 : wanted);
}

function withoutZeros(decimal: string): string {
  return decimal.includes('.') ? decimal.replace(/\.?0*$/, '') : decimal;
}

/** A constant of this type, from the text of a default. */
function constantOf(text: string | undefined, type: ColumnType): Value | undefined {
  if (text === undefined || type.kind !== 'array') return valueFromText(text, type.kind);
  const { encode, decode } = codecOf(type);
  return encode(decode?.(text)) ?? undefined;
}

/** The text of a constant in standard SQL, or undefined for an expression. */
export function constantText(sql: string | null): string | undefined {
  if (sql === null) return undefined;
  const hex = /^x'([\da-f]*)'$/i.exec(sql)?.[1];
  if (hex !== undefined) return `\\x${hex}`;
  const bit = /^b'([01])'$/i.exec(sql)?.[1];
  if (bit) return bit;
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
