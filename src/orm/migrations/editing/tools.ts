import { didYouMean } from '../../../support/errors/suggest.ts';
import { hasUsualKeyName, hasUsualName, isSameIndex } from '../../schema/names.ts';
import type { IndexDescription } from '../../schema/table.ts';
import type {
  Dialect,
  Session,
  StoredColumn,
  StoredIndex,
  StoredKey,
  StoredTable,
} from '../dialects/dialect.ts';
import type { SqlWriter } from '../dialects/sql-writer.ts';
import { invalidMigration } from '../errors.ts';

/** What an edit works with. */
export interface Tools {
  readonly session: Session;
  readonly dialect: Dialect;
  readonly write: SqlWriter;
  /** No statement is really run, so the rows cannot be checked. */
  readonly isSimulated: boolean;
}

export function columnOf({ name: table, columns }: StoredTable, name: string): StoredColumn {
  const column = columns.find((each) => each.name === name);
  if (column) return column;
  const names = columns.map((each) => each.name);
  throw invalidMigration(`${table} has no column "${name}".${didYouMean(name, names)}`);
}

/** Of several keys on one column, the one of that name, or else the one with the usual name. */
export function foreignKeyOf(table: StoredTable, column: string, name?: string): StoredKey {
  const keys = table.foreignKeys.filter((key) => key.column === column);
  const key =
    name === undefined
      ? (keys.find((each) => hasUsualKeyName(table.name, each)) ?? keys[0])
      : keys.find((each) => each.name === name);
  if (key) return key;
  throw invalidMigration(`${table.name}.${column} has no foreign key${name ? ` "${name}"` : ''}.`);
}

/** By its name, or, if none was chosen, by what it covers. */
export function indexOf(
  { name: table, indexes }: StoredTable,
  wanted: IndexDescription,
): StoredIndex {
  const covers = (index: StoredIndex) => !index.isOpaque && isSameIndex(index, wanted);
  const index =
    indexes.find(({ name }) => name === wanted.name) ??
    (hasUsualName(table, wanted) ? indexes.find(covers) : undefined);
  if (index) return index;
  const names = indexes.map(({ name }) => name);
  throw invalidMigration(
    `${table} has no index "${wanted.name}".${didYouMean(wanted.name, names)}`,
  );
}
