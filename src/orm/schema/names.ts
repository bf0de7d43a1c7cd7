import { createHash } from 'node:crypto';
import type { ForeignKeyDescription, IndexCondition, IndexDescription } from './table.ts';

const MAX_NAME_BYTES = 63;

/** The `billing` of `billing.bills`. */
export function schemaOf(table: string): string | undefined {
  return table.includes('.') ? table.slice(0, table.lastIndexOf('.')) : undefined;
}

export function withoutSchema(table: string): string {
  return table.slice(table.lastIndexOf('.') + 1);
}

export function indexOn(
  table: string,
  columns: readonly string[],
  unique = false,
  where?: IndexCondition,
): IndexDescription {
  const parts = where ? [...columns, shortHash(conditionKey(where))] : columns;
  const name = joinName(withoutSchema(table), ...parts, unique ? 'unique' : 'index');
  return { name, columns, unique, where };
}

/** Whether two indexes hold the same rows by the same columns, whatever their names. */
export function isSameIndex(a: IndexDescription, b: IndexDescription): boolean {
  const keyOf = ({ columns, unique, where = {} }: IndexDescription) =>
    JSON.stringify([columns, unique, conditionKey(where)]);
  return keyOf(a) === keyOf(b);
}

function conditionKey(where: IndexCondition): string {
  return JSON.stringify(Object.entries(where).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The target is `users`, `users.uid` or `billing.bills.id`, as in `references()`. */
export function foreignKeyOn(
  table: string,
  column: string,
  target: string,
  onDelete: ForeignKeyDescription['onDelete'] = 'no action',
): ForeignKeyDescription {
  const other = schemaOf(target);
  const references = { table: other ?? target, column: other ? withoutSchema(target) : 'id' };
  return { name: foreignKeyName(table, column), column, references, onDelete };
}

export function foreignKeyName(table: string, column: string): string {
  return joinName(withoutSchema(table), column, 'foreign');
}

/** Any other name was chosen by a person, and the models have no say over that index. */
export function hasUsualName(
  table: string,
  { name, columns, unique, where }: IndexDescription,
): boolean {
  return name === indexOn(table, columns, unique, where).name;
}

export function hasUsualKeyName(table: string, { name, column }: ForeignKeyDescription): boolean {
  return name === foreignKeyName(table, column);
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

/** PostgreSQL cuts a name at 63 bytes, so a longer one ends in a hash that keeps it distinct. */
export function joinName(...parts: readonly string[]): string {
  let name = parts.join('_');
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const ending = `_${shortHash(name)}`;
  while (Buffer.byteLength(name + ending) > MAX_NAME_BYTES) name = [...name].slice(0, -1).join('');
  return name + ending;
}
