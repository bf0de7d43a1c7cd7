import { hasUsualName, isSameIndex } from '../../schema/names.ts';
import type { ColumnDescription, IndexDescription, TableDescription } from '../../schema/table.ts';
import type { StoredColumn, StoredIndex, StoredTable } from '../dialects/dialect.ts';
import { involves, renamed } from '../editing/evolve.ts';
import { invalidMigration } from '../errors.ts';
import { type ColumnDifference, compareColumns } from './compare-columns.ts';
import { type Context, named } from './context.ts';

/** How a stored table differs from its model. What is dropped goes by its old name. */
export interface TableDifference {
  readonly stored: StoredTable;
  readonly wanted: TableDescription;
  /** New names by old ones. */
  readonly renames: ReadonlyMap<string, string>;
  /** The stored table once they are made, with its indexes and keys in the same order. */
  readonly current: StoredTable;
  readonly added: readonly ColumnDescription[];
  readonly changed: readonly ColumnDifference[];
  readonly dropped: readonly StoredColumn[];
  readonly addedIndexes: readonly IndexDescription[];
  readonly droppedIndexes: readonly StoredIndex[];
}

export function compareTable(
  stored: StoredTable,
  wanted: TableDescription,
  context: Context,
): TableDifference {
  const renames = renamesOf(stored, wanted);
  const current = [...renames].reduce(
    (each, [from, to]) => renamed(each, each.name, { from, to }),
    stored,
  );
  if (!wanted.isPivot) checkPrimaryKey(current, wanted, context);
  const managed = wanted.columns.filter((column) => !column.unmanaged);
  const dropped = current.columns.filter(({ name }) => !named(wanted.columns, name));
  const droppedIndexes = stored.indexes.filter((old, place) => {
    const index = current.indexes[place] ?? old;
    if (dropped.some(({ name }) => involves(index, name))) return true;
    const isPlain = hasUsualName(stored.name, old) && old.sql === undefined && !old.isOpaque;
    if (!isPlain || isLeftAlone(wanted, old.name, index.columns, context)) return false;
    return !wanted.indexes.some((each) => isSameIndex(each, index));
  });
  const isMissing = (index: IndexDescription): boolean => {
    const serves = (each: StoredIndex) =>
      each.isOpaque ? each.name === index.name : isSameIndex(each, index);
    if (current.indexes.some(serves)) return false;
    // The index of a foreign key comes with the key. One that has done without stays so.
    const [column] = index.columns;
    const place = current.foreignKeys.findIndex((key) => key.column === column);
    const key = stored.foreignKeys[place];
    return (
      !index.isImplied || !key || droppedIndexes.some(({ columns }) => columns[0] === key.column)
    );
  };
  return {
    stored,
    wanted,
    renames,
    current,
    added: managed.filter(({ name }) => !named(current.columns, name)),
    changed: managed.flatMap((to) => {
      const from = named(current.columns, to.name);
      return (from && compareColumns(current.name, from, to, context)) ?? [];
    }),
    dropped,
    addedIndexes: wanted.indexes.filter(isMissing),
    droppedIndexes,
  };
}

/** Whether an index or key of this name, on these columns, is out of the models' hands. */
export function isLeftAlone(
  table: TableDescription,
  name: string,
  columns: readonly string[],
  { baseline }: Context,
): boolean {
  if (table.isPivot || baseline.get(table.name)?.includes(name)) return true;
  return columns.some((column) => named(table.columns, column)?.unmanaged);
}

export function isRetyped(
  all: readonly TableDifference[],
  { table, column }: { readonly table: string; readonly column: string },
): boolean {
  const difference = all.find(({ stored }) => stored.name === table);
  return (
    difference?.changed.some(({ to, changesType }) => changesType && to.name === column) ?? false
  );
}

/** A declaration that has been carried out, or that names no column, is passed over. */
function renamesOf(stored: StoredTable, wanted: TableDescription): Map<string, string> {
  const renames = new Map<string, string>();
  for (const { name, renamedFrom } of wanted.columns) {
    if (!renamedFrom || named(stored.columns, name) || !named(stored.columns, renamedFrom))
      continue;
    if (renames.has(renamedFrom)) {
      throw invalidMigration(`Two columns of ${wanted.name} are renamed from "${renamedFrom}".`);
    }
    renames.set(renamedFrom, name);
  }
  return renames;
}

function checkPrimaryKey(
  stored: StoredTable,
  wanted: TableDescription,
  { dialect, baseline }: Context,
): void {
  // In a table that was pulled with no key, the model has a unique index stand in for one.
  if (stored.primaryKey.length === 0 && baseline.has(stored.name)) return;
  const keyOf = ({ primaryKey, columns }: TableDescription): string => {
    // On SQLite every integer key counts up.
    const counts =
      dialect !== 'sqlite' && primaryKey.some((name) => named(columns, name)?.autoIncrement);
    return `(${primaryKey.toSorted().join(', ')})${counts ? ', counting up,' : ''}`;
  };
  if (keyOf(stored) === keyOf(wanted)) return;
  throw invalidMigration(
    `The primary key of ${wanted.name} is ${keyOf(stored)} in the database and ${keyOf(wanted)} in the model. Declare a rename with .renamedFrom(), write a migration that copies the rows to a new table, or give the model { unmanaged: true }.`,
  );
}
