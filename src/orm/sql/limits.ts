import { EncodedArray } from '../columns/array.ts';
import type { DialectName } from '../columns/column.ts';

/** The most values that one statement can bind. */
export const MAX_PARAMETERS: Readonly<Record<DialectName, number>> = {
  sqlite: 32_766,
  postgres: 65_535,
  mysql: 65_535,
};

/** The most keys in one statement, which leaves room for the values of its other filters. */
const KEYS_AT_ONCE = 25_000;

export function* chunks<T>(items: readonly T[], size = KEYS_AT_ONCE): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

const MAX_INSERTED_ROWS = 500;
/** Well under MySQL's packet limit, which is 4 MB on old servers. */
export const MAX_INSERTED_BYTES = 1_000_000;

/** How many rows of this many values one insert takes. */
export function rowsAtOnce(values: number, dialect: DialectName): number {
  return Math.min(MAX_INSERTED_ROWS, Math.floor(MAX_PARAMETERS[dialect] / values));
}

export function bytesOf(values: Iterable<unknown>): number {
  let bytes = 0;
  for (const value of values) bytes += sizeOf(value);
  return bytes;
}

function sizeOf(value: unknown): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length;
  return value instanceof EncodedArray ? value.toString().length : 8;
}
