import { createHash } from 'node:crypto';
import type { ForeignKeyDescription, IndexDescription } from './table.ts';

const MAX_NAME_BYTES = 63;

export function indexOn(
  table: string,
  columns: readonly string[],
  unique = false,
): IndexDescription {
  return { name: joinName(table, ...columns, unique ? 'unique' : 'index'), columns, unique };
}

/** The target is `users` or `users.uid`, as in `references()`. */
export function foreignKeyOn(
  table: string,
  column: string,
  target: string,
  onDelete: ForeignKeyDescription['onDelete'] = 'no action',
): ForeignKeyDescription {
  const [other = target, otherColumn = 'id'] = target.split('.');
  const references = { table: other, column: otherColumn };
  return { name: foreignKeyName(table, column), column, references, onDelete };
}

export function foreignKeyName(table: string, column: string): string {
  return joinName(table, column, 'foreign');
}

/** Any other name was chosen by a person, and the models have no say over that index. */
export function hasUsualName(table: string, { name, columns, unique }: IndexDescription): boolean {
  return name === indexOn(table, columns, unique).name;
}

/** PostgreSQL cuts a name at 63 bytes, so a longer one ends in a hash that keeps it distinct. */
export function joinName(...parts: readonly string[]): string {
  let name = parts.join('_');
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const ending = `_${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
  while (Buffer.byteLength(name + ending) > MAX_NAME_BYTES) name = [...name].slice(0, -1).join('');
  return name + ending;
}
