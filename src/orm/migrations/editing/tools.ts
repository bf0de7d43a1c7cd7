import { didYouMean } from '../../../support/errors/suggest.ts';
import { hasUsualName } from '../../schema/names.ts';
import type { IndexDescription } from '../../schema/table.ts';
import type {
  Dialect,
  Session,
  StoredColumn,
  StoredIndex,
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

/** By its name, or, if none was chosen, by what it covers. */
export function indexOf(
  { name: table, indexes }: StoredTable,
  wanted: IndexDescription,
): StoredIndex {
  const covers = ({ columns, unique }: IndexDescription) =>
    unique === wanted.unique && columns.join() === wanted.columns.join();
  const index =
    indexes.find(({ name }) => name === wanted.name) ??
    (hasUsualName(table, wanted) ? indexes.find(covers) : undefined);
  if (index) return index;
  const names = indexes.map(({ name }) => name);
  throw invalidMigration(
    `${table} has no index "${wanted.name}".${didYouMean(wanted.name, names)}`,
  );
}
