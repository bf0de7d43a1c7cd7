import { foreignKeyName } from '../../../schema/names.ts';
import { parseCondition } from '../conditions.ts';
import {
  type Clause,
  clauseOf,
  type Entry,
  formulaOf,
  parseDefinition,
  sqlOf,
  tableClausesOf,
} from '../definition.ts';
import type { Session, StoredColumn, StoredIndex, StoredKey, StoredTable } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';
import { constantText, storedColumn } from '../stored-column.ts';
import { isBracket, keyClausesOf, mentioned, tokenize } from '../tokens.ts';

const TABLE = `select sql from sqlite_schema where name = ? collate nocase and type in ('table', 'view')`;

const COLUMNS = `select name, type, "notnull" as required, dflt_value as expression, pk as place
  from pragma_table_xinfo(?) where hidden <> 1 order by cid`;

const INDEXES = `select list.name, "unique", origin, partial, sql,
    (select json_group_array(name) from pragma_index_info(list.name)) as columns
  from pragma_index_list(?) list left join sqlite_schema using (name)
  where origin <> 'pk' order by list.name`;

// A key may name its target in any case, or name no column and mean the primary key. The keys are
// numbered from the last to the first.
const FOREIGN_KEYS = `select "from" as "column", count(*) as size, lower(on_delete) as onDelete,
    coalesce((select name from sqlite_schema where name = keys."table" collate nocase), "table") as "table",
    coalesce((select name from pragma_table_xinfo(keys."table")
      where name = keys."to" collate nocase or keys."to" is null and pk = 1), "to", 'id') as target
  from pragma_foreign_key_list(?) keys group by id order by id desc`;

type ColumnRow = Record<'name' | 'type', string> &
  Record<'required' | 'place', number> & { expression: string | null };
type IndexRow = Record<'name' | 'origin' | 'columns', string> &
  Record<'unique' | 'partial', number> & { sql: string | null };
type KeyRow = Pick<StoredKey, 'column' | 'onDelete'> &
  Record<'table' | 'target', string> & { size: number };

const write = new SqlWriter('sqlite');

export async function readSqliteTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const [table] = await session.query<{ sql: string }>(TABLE, [name]);
  if (!table) return undefined;
  const isView = !/^create table/i.test(table.sql);
  const { entries, options } = parseDefinition(isView ? '' : table.sql, 'sqlite');
  const rows = await session.query<ColumnRow>(COLUMNS, [name]);
  const names = rows.map((row) => row.name);
  const keyRows = rows.filter((row) => row.place > 0).sort((a, b) => a.place - b.place);
  const hasRowId = keyRows.length === 1 && !/without\s+rowid/i.test(options);
  const indexes = await session.query<IndexRow>(INDEXES, [name]);
  const keys = await session.query<KeyRow>(FOREIGN_KEYS, [name]);
  const keyClauses = entries.flatMap(({ clauses }) => clauses.filter(isKeyClause));
  const others = tableClausesOf(entries).filter(
    ({ kind, columns }) => kind === 'check' || (kind === 'foreign' && columns.length > 1),
  );
  return {
    name,
    isView,
    sql: table.sql,
    columns: rows.map((row) => toColumn(row, entries, hasRowId)),
    primaryKey: keyRows.map((row) => row.name),
    indexes: indexes.map((row) => toIndex(name, row, names)),
    foreignKeys: keys.flatMap((row, place) =>
      row.size === 1 ? [toKey(name, row, keyClauses[place])] : [],
    ),
    constraints: others.map(({ name: own, sql }) => ({
      name: own,
      columns: mentioned(tokenize(sql, 'sqlite').find(isBracket) ?? '', names, 'sqlite'),
      sql,
    })),
  };
}

/** SQLite keeps a type as it was typed. */
export function normalizeSqliteType(type: string): string {
  return type
    .toLowerCase()
    .replace(/\s*([(,)])\s*/g, '$1')
    .trim();
}

export function isKeyClause({ kind }: Clause): boolean {
  return kind === 'foreign' || kind === 'references';
}

/** A rename leaves a key's name as it was, so any name with the usual ending counts as the usual one. */
export function keyNameOf(table: string, column: string, written: string): string {
  return /_(?:foreign|[\da-f]{8})$/.test(written) ? foreignKeyName(table, column) : written;
}

function toColumn(row: ColumnRow, entries: readonly Entry[], hasRowId: boolean): StoredColumn {
  const entry = entries.find(({ column }) => column === row.name) ?? { clauses: [] };
  const type = normalizeSqliteType(row.type);
  const definition = {
    name: row.name,
    type,
    nullable: !row.required && !row.place,
    autoIncrement: row.place > 0 && hasRowId && type === 'integer',
    clauses: entry.clauses,
  };
  const column = storedColumn(definition, 'sqlite', {
    defaultText: constantText(row.expression),
    defaultSql: clauseOf(entry, 'default') && row.expression,
    formula: formulaOf(entry, 'sqlite'),
  });
  const isHandMade = `${write.name(row.name)} ${sqlOf(entry.clauses)}` !== write.column(column);
  return { ...column, isHandMade };
}

function toIndex(table: string, row: IndexRow, all: readonly string[]): StoredIndex {
  const { name, sql } = row;
  const parts: (string | null)[] = JSON.parse(row.columns);
  const columns = parts.filter((part) => part !== null);
  const index = { name, columns, unique: Boolean(row.unique) };
  if (sql === null) return { ...index, isConstraint: true, sql: '' };
  const tokens = tokenize(sql, 'sqlite');
  const body = tokens.slice(tokens.findIndex(isBracket));
  const condition = body
    .slice(1)
    .join('')
    .replace(/^ *where/i, '');
  const where = row.partial ? parseCondition(condition, 'sqlite') : undefined;
  if (columns.length < parts.length || (row.partial && !where))
    return { ...index, columns: mentioned(body.join(''), all, 'sqlite'), isOpaque: true, sql };
  const isPlain = sql.toLowerCase() === write.createIndex(table, { ...index, where }).toLowerCase();
  return { ...index, where, sql: isPlain ? undefined : sql };
}

function toKey(table: string, row: KeyRow, clause: Clause | undefined): StoredKey {
  return {
    name: keyNameOf(table, row.column, clause?.name ?? ''),
    column: row.column,
    references: { table: row.table, column: row.target },
    onDelete: row.onDelete,
    clauses: clause && keyClausesOf(clause.sql, 'sqlite'),
  };
}
