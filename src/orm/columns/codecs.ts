import { NeuronError } from '../../support/errors/neuron-error.ts';
import { parseBoolean, parseDecimal } from '../../support/text/scalars.ts';
import { arrayCodec, type EncodedArray } from './array.ts';
import { type ColumnKind, type ColumnSpec, rawSqlFor } from './column.ts';
import { toDecimal } from './decimal.ts';
import {
  decodeBigint,
  decodeBinary,
  decodeBoolean,
  decodeFloat,
  decodeInteger,
  decodeJson,
} from './decoders.ts';
import { decodeDay, decodeInstant } from './instant.ts';
import { isPasswordHash } from './password.ts';
import { decodeTime, encodeTime } from './time.ts';

/** A value on its way to any of the databases. A Date or an array is still to be spelled. */
export type Encoded = string | number | bigint | Date | Buffer | EncodedArray | null;

/** Carries one kind of value to the database and back. It never sees `null`. */
export interface Codec {
  /** The end of the sentence "It must be …". */
  readonly expects: string;
  /** Gives `undefined` for what the column cannot hold, by the rules of the strictest database. */
  encode(value: unknown): Encoded | undefined;
  /** Takes what any driver gives, or what `encode` gave. Absent when they all give the value. */
  readonly decode?: (stored: unknown) => unknown;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
const UNSTORABLE = /[\0\p{Surrogate}]/u;
const UNSTORABLE_IN_JSON = /\\u(?:0000|d[89a-f])/;

/** PostgreSQL refuses NUL, and half a surrogate pair has no UTF-8 form. */
export function isStorableText(value: unknown): value is string {
  return typeof value === 'string' && !UNSTORABLE.test(value);
}

function text({ length, sqlType }: ColumnSpec): Codec {
  const limit = sqlType || !length ? Infinity : length;
  const size = limit === Infinity ? '' : ` of at most ${limit} characters`;
  return {
    expects: `text${size}, with no NUL or broken character`,
    encode(value) {
      const given = Number.isFinite(value) ? String(value) : value;
      if (!isStorableText(given) || given.length > limit * 2) return undefined;
      return given.length <= limit || [...given].length <= limit ? given : undefined;
    },
  };
}

function wholeNumber(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return value;
  const isDigits = typeof value === 'string' && /^-?\d{1,20}$/.test(value);
  return isDigits || Number.isSafeInteger(value) ? BigInt(value as string | number) : undefined;
}

function isDay(value: unknown): value is string {
  if (typeof value !== 'string' || !/^(?!0000)\d{4}-\d\d-\d\d$/.test(value)) return false;
  return new Date(value).getUTCDate() === Number(value.slice(8));
}

function encodeJson(value: unknown): string | undefined {
  try {
    const json = JSON.stringify(value);
    return UNSTORABLE_IN_JSON.test(json.replaceAll('\\\\', '')) ? undefined : json;
  } catch {
    return undefined;
  }
}

const CODECS: Record<ColumnKind, (spec: ColumnSpec, label: string) => Codec> = {
  string: text,
  text,
  // Nothing but a hash can reach the table, by whatever way it was assigned.
  password: () => ({
    expects: 'text',
    encode: (value) => (isPasswordHash(value) ? value : undefined),
  }),
  enum: ({ values = [] }) => ({
    expects: `one of ${values.join(', ')}`,
    encode: (value) => values.find((each) => each === value),
  }),
  uuid: () => ({
    expects: 'a UUID',
    encode: (value) =>
      typeof value === 'string' && UUID.test(value) ? value.toLowerCase() : undefined,
  }),
  integer({ sqlType }) {
    const [min, max] = sqlType ? [-(2 ** 53 - 1), 2 ** 53 - 1] : [-(2 ** 31), 2 ** 31 - 1];
    return {
      expects: `a whole number from ${min} to ${max}`,
      encode(value) {
        const number = typeof value === 'number' ? value : Number(wholeNumber(value));
        return Number.isInteger(number) && number >= min && number <= max ? number : undefined;
      },
      decode: decodeInteger,
    };
  },
  bigint: ({ sqlType }) => ({
    expects: 'a whole number that fits in 64 bits',
    encode(value) {
      const number = wholeNumber(value);
      const wrap = /unsigned/i.test(rawSqlFor(sqlType, 'mysql') ?? '')
        ? BigInt.asUintN
        : BigInt.asIntN;
      return number !== undefined && wrap(64, number) === number ? number : undefined;
    },
    decode: decodeBigint,
  }),
  float: () => ({
    expects: 'a finite number',
    encode(value) {
      if (typeof value === 'string') return parseDecimal(value);
      return Number.isFinite(value) ? (value as number) : undefined;
    },
    decode: decodeFloat,
  }),
  decimal: ({ precision = 0, scale = 0 }) => ({
    expects: `a number with at most ${precision - scale} digits before the point and ${scale} after`,
    encode: (value) => toDecimal(value, scale, precision),
    decode: (stored) => (typeof stored === 'number' ? stored.toFixed(scale) : String(stored)),
  }),
  boolean: () => ({
    expects: 'true or false',
    encode(value) {
      const truth = typeof value === 'object' ? undefined : parseBoolean(String(value));
      return truth === undefined ? undefined : Number(truth);
    },
    decode: decodeBoolean,
  }),
  date: () => ({
    expects: 'a day written YYYY-MM-DD',
    encode: (value) => (isDay(value) ? value : undefined),
    decode: decodeDay,
  }),
  datetime: () => ({
    expects: 'a Date, or ISO 8601 text with an offset, in the years 1 to 9999',
    encode(value) {
      const isText = typeof value === 'string' && isDay(INSTANT.exec(value)?.[1]);
      const date = isText || value instanceof Date ? new Date(value) : undefined;
      const year = date?.getUTCFullYear() ?? 0;
      return year >= 1 && year <= 9999 ? date : undefined;
    },
    decode: decodeInstant,
  }),
  time: () => ({
    expects: 'a time of day written HH:MM or HH:MM:SS',
    encode: encodeTime,
    decode: decodeTime,
  }),
  binary: ({ length = Infinity }) => ({
    expects: length === Infinity ? 'bytes' : `at most ${length} bytes`,
    encode: (value) =>
      value instanceof Uint8Array && value.length <= length ? Buffer.from(value) : undefined,
    decode: decodeBinary,
  }),
  array: ({ element = { kind: 'text' } }, label) =>
    arrayCodec(codecOf(element, label), element.kind, element.nullable ?? false),
  json: () => ({
    expects: 'JSON data, with no cycle, bigint, NUL or broken character',
    encode: encodeJson,
    decode: decodeJson,
  }),
};

const INSTEAD: Partial<Record<ColumnKind, string>> = {
  integer: ' For whole numbers beyond 2^53, use column.bigint() or column.bigId().',
};

/** `label` names the column in the error for a stored value that cannot be read. */
export function codecOf(spec: ColumnSpec, label = 'A column'): Codec {
  const { expects, encode, decode: read } = CODECS[spec.kind](spec, label);
  const { kind, transform } = spec;
  const decode = (stored: unknown): unknown => {
    const value = read ? read(stored) : stored;
    if (value !== undefined) return value;
    // The value itself may be private, and the message may be logged.
    const message = `${label} holds a value that column.${kind}() would misread.${INSTEAD[kind] ?? ' Correct the row, or declare another kind of column.'}`;
    throw new NeuronError('E_UNREADABLE_VALUE', message);
  };
  if (!transform) return { expects, encode, decode: read && decode };
  return {
    expects,
    encode: (value) => encode(transform.toDatabase(value)),
    decode: (stored) => {
      const value = decode(stored);
      // A zero date is read as null, which is never converted.
      return value === null && kind !== 'json' ? null : transform.fromDatabase(value);
    },
  };
}
