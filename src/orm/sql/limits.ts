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
