import { isStorableText } from '../columns/codecs.ts';
import type { IndexCondition } from './table.ts';

/** The `where` of an index, with each value as text. Every database can index such a condition. */
export function indexCondition(
  where: Readonly<Record<string, unknown>> | undefined,
  refuse: (message: string) => Error,
): IndexCondition | undefined {
  if (where === undefined) return undefined;
  const entries = typeof where === 'object' && where !== null ? Object.entries(where) : [];
  if (entries.length === 0)
    throw refuse('The "where" of an index gives columns their values, as in { deletedAt: null }.');
  return Object.fromEntries(
    entries.map(([column, value]) => {
      if (value === null || isStorableText(value)) return [column, value];
      if (typeof value === 'boolean') return [column, String(Number(value))];
      if (typeof value === 'bigint' || Number.isSafeInteger(value)) return [column, String(value)];
      throw refuse(
        `In the "where" of an index, ${column} must be null, text, a whole number or a boolean.`,
      );
    }),
  );
}
