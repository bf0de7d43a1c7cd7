import type { DialectName } from '../../columns/column.ts';
import type { Baseline } from '../baseline.ts';

/** What a comparison knows besides the two tables. */
export interface Context {
  readonly dialect: DialectName;
  /** The database's own words for the raw types that the models use. */
  readonly rawTypes: ReadonlyMap<string, string>;
  readonly baseline: Baseline;
}

export function named<T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
): T | undefined {
  return items.find((item) => item.name === name);
}
