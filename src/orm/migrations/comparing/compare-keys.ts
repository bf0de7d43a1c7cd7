import { hasUsualKeyName } from '../../schema/names.ts';
import type { ForeignKeyDescription } from '../../schema/table.ts';
import type { StoredKey } from '../dialects/dialect.ts';
import { isLeftAlone, isRetyped, type TableDifference } from './compare-table.ts';
import { type Context, named } from './context.ts';

export interface KeyDifference {
  readonly added: ForeignKeyDescription[];
  /** One that is added again as it was has no warning. */
  readonly dropped: { readonly key: StoredKey; readonly warning?: string }[];
}

/** Foreign keys are compared last, because a change to either of their tables can disturb them. */
export function compareKeys(
  difference: TableDifference,
  all: readonly TableDifference[],
  context: Context,
): KeyDifference {
  const { stored, current, wanted } = difference;
  const missing = new Set(wanted.foreignKeys);
  const { added, dropped }: KeyDifference = { added: [], dropped: [] };
  for (const [place, old] of stored.foreignKeys.entries()) {
    const { table, column } = old.references;
    const target = all.find((each) => each.stored.name === table)?.renames.get(column) ?? column;
    const key = { ...(current.foreignKeys[place] ?? old), references: { table, column: target } };
    const onColumn = wanted.foreignKeys.find((each) => each.column === key.column);
    const declared = onColumn && hasSameTarget(key, onColumn) ? onColumn : undefined;
    const label = `The foreign key from ${stored.name}.${old.column} to ${table}`;
    if (declared) missing.delete(declared);
    else if (onColumn?.name === key.name || isUnwanted(old, key.column, difference, context)) {
      dropped.push({ key: old, warning: `${label} is dropped` });
      continue;
    }
    const onDelete = actionOf(old, declared, context);
    if (onDelete !== old.onDelete)
      dropped.push({
        key: old,
        warning: `${label} changes from "on delete ${old.onDelete}" to "${onDelete}"`,
      });
    else if (isInTheWay(old, key, difference, all, context)) dropped.push({ key: old });
    else continue;
    added.push({ ...key, onDelete });
  }
  return { added: [...added, ...missing], dropped };
}

function hasSameTarget(
  { references, schema }: StoredKey,
  { references: wanted }: ForeignKeyDescription,
): boolean {
  const names = [references.table, `${schema}.${references.table}`];
  return names.includes(wanted.table) && references.column === wanted.column;
}

/** Of the keys that no model declares, those go that the framework made or whose column goes. */
function isUnwanted(
  key: StoredKey,
  column: string,
  { stored, wanted, dropped }: TableDifference,
  context: Context,
): boolean {
  if (named(dropped, column)) return true;
  const isPlain = hasUsualKeyName(stored.name, key) && !key.clauses;
  return isPlain && !isLeftAlone(wanted, key.name, [column], context);
}

/** A model that names no action has no say over the one that exists. */
function actionOf(
  { onDelete }: StoredKey,
  declared: ForeignKeyDescription | undefined,
  { dialect }: Context,
): StoredKey['onDelete'] {
  if (!declared || declared.onDelete === 'no action') return onDelete;
  // MySQL takes the two for the same, and may report either.
  const isSame =
    dialect === 'mysql' && onDelete === 'no action' && declared.onDelete === 'restrict';
  return isSame ? onDelete : declared.onDelete;
}

/** MySQL changes neither the type of a key's columns nor its index while the key stands. */
function isInTheWay(
  old: StoredKey,
  { column, references }: ForeignKeyDescription,
  { stored, droppedIndexes }: TableDifference,
  all: readonly TableDifference[],
  { dialect }: Context,
): boolean {
  // A key that a migration made will be there too when this one is run on MySQL.
  if (dialect !== 'mysql' && !hasUsualKeyName(stored.name, old)) return false;
  if (droppedIndexes.some(({ columns }) => columns[0] === old.column)) return true;
  return isRetyped(all, { table: stored.name, column }) || isRetyped(all, references);
}
