import { hasUsualName } from '../../schema/names.ts';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  TableDescription,
} from '../../schema/table.ts';
import type { StoredColumn, StoredTable } from '../dialects/dialect.ts';
import { renamed } from '../editing/evolve.ts';
import { invalidMigration } from '../errors.ts';
import { type ColumnDifference, compareColumns, type Spelling } from './compare-columns.ts';

/** How a stored table differs from its model. What is dropped goes by its old name. */
export interface TableDifference {
  readonly stored: StoredTable;
  readonly wanted: TableDescription;
  /** New names by old ones. */
  readonly renames: ReadonlyMap<string, string>;
  readonly added: readonly ColumnDescription[];
  readonly changed: readonly ColumnDifference[];
  readonly dropped: readonly StoredColumn[];
  readonly addedIndexes: readonly IndexDescription[];
  readonly droppedIndexes: readonly IndexDescription[];
}

export function compareTable(
  stored: StoredTable,
  wanted: TableDescription,
  spelling: Spelling,
): TableDifference {
  const renames = renamesOf(stored, wanted);
  const table = [...renames].reduce(
    (each, [from, to]) => renamed(each, each.name, { from, to }),
    stored,
  );
  checkPrimaryKey(table, wanted, spelling);
  const dropped = table.columns.filter(({ name }) => !named(wanted.columns, name));
  const droppedIndexes = stored.indexes.filter((_, place) => {
    const index = table.indexes[place];
    if (!index || wanted.indexes.some((each) => isSameIndex(each, index))) return false;
    return hasUsualName(table.name, index) || index.columns.some((name) => named(dropped, name));
  });
  return {
    stored,
    wanted,
    renames,
    added: wanted.columns.filter(({ name }) => !named(table.columns, name)),
    changed: wanted.columns.flatMap((to) => {
      const from = named(table.columns, to.name);
      return (from && compareColumns(table.name, from, to, spelling)) ?? [];
    }),
    dropped,
    addedIndexes: wanted.indexes.filter(
      (index) => !table.indexes.some((each) => isSameIndex(each, index)),
    ),
    droppedIndexes,
  };
}

/** Foreign keys are compared last, because a change to either of their tables can disturb them. */
export function compareForeignKeys(
  { stored, wanted, renames, droppedIndexes }: TableDifference,
  all: readonly TableDifference[],
  { dialect }: Spelling,
): { added: ForeignKeyDescription[]; dropped: ForeignKeyDescription[] } {
  const differenceOf = (table: string) => all.find((each) => each.stored.name === table);
  const isRetyped = (table: string, column: string) =>
    differenceOf(table)?.changed.some(({ to, changesType }) => changesType && to.name === column);
  // MySQL takes the two for the same, and may report either.
  const ruleOf = ({ onDelete }: ForeignKeyDescription) =>
    dialect === 'mysql' && onDelete === 'restrict' ? 'no action' : onDelete;
  const stays = (old: ForeignKeyDescription, key: ForeignKeyDescription): boolean => {
    const { table, column } = key.references;
    const target = differenceOf(table)?.renames.get(old.references.column) ?? old.references.column;
    if ((renames.get(old.column) ?? old.column) !== key.column || ruleOf(old) !== ruleOf(key))
      return false;
    if (old.references.table !== table || target !== column) return false;
    // MySQL changes neither the type of a key's columns nor its index while the key stands.
    const losesIndex = droppedIndexes.some(({ columns }) => columns[0] === old.column);
    return !losesIndex && !isRetyped(stored.name, key.column) && !isRetyped(table, column);
  };
  return {
    added: wanted.foreignKeys.filter((key) => !stored.foreignKeys.some((old) => stays(old, key))),
    dropped: stored.foreignKeys.filter((old) => !wanted.foreignKeys.some((key) => stays(old, key))),
  };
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
  { dialect }: Spelling,
): void {
  const keyOf = ({ primaryKey, columns }: TableDescription): string => {
    // On SQLite every integer key counts up.
    const counts = dialect !== 'sqlite' && columns.some((column) => column.autoIncrement);
    return `(${primaryKey.toSorted().join(', ')})${counts ? ', counting up,' : ''}`;
  };
  if (keyOf(stored) === keyOf(wanted)) return;
  throw invalidMigration(
    `The primary key of ${wanted.name} is ${keyOf(stored)} in the database and ${keyOf(wanted)} in the model. Declare a rename with .renamedFrom(), or write a migration that copies the rows to a new table.`,
  );
}

function isSameIndex(a: IndexDescription, b: IndexDescription): boolean {
  return a.unique === b.unique && a.columns.join('\0') === b.columns.join('\0');
}

function named<T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
): T | undefined {
  return items.find((item) => item.name === name);
}
