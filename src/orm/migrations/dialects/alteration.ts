import { type ColumnKind, rawSqlFor } from '../../columns/column.ts';
import { clauseOf } from './definition.ts';
import type { Alteration } from './dialect.ts';
import type { SqlWriter } from './sql-writer.ts';
import { isSameConstant } from './stored-column.ts';

const FAMILIES: readonly (readonly ColumnKind[])[] = [
  ['string', 'text', 'enum', 'password'],
  ['integer', 'bigint', 'float', 'decimal'],
  ['date', 'datetime'],
];

/** Whether a computed default of the old type still means something in the new one. */
export function keepsFamily({ from, to }: Alteration): boolean {
  const hasBoth = (kinds: readonly ColumnKind[]) =>
    kinds.includes(from.kind) && kinds.includes(to.kind);
  return from.kind === to.kind || FAMILIES.some(hasBoth);
}

export function isTextType(type: string): boolean {
  return /^(?:\w*(?:char|text)|enum|set)/i.test(type) && !type.startsWith('json');
}

/** The `default` clause after a change: the stated one, or else a computed one that was there. */
export function defaultAfter({ from, to }: Alteration, write: SqlWriter): string | undefined {
  const before = clauseOf(from, 'default')?.sql;
  if (to.hasNoDefault) return undefined;
  if (to.default !== undefined) {
    // MySQL shows an emoji in a default as "?".
    const isReliable = write.dialect !== 'mysql' && from.type === write.type(to);
    if (before && isReliable && isSameConstant(from, to)) return before;
  } else if (!rawSqlFor(to.defaultSql, write.dialect)) {
    const saysNull = to.nullable && /^default null$/i.test(before ?? '');
    return saysNull || (from.defaultSql && keepsFamily({ from, to })) ? before : undefined;
  }
  return write.defaultClause(to);
}
