import { schemaOf, withoutSchema } from '../../../schema/names.ts';
import { parseCondition } from '../conditions.ts';
import {
  type Clause,
  type Entry,
  formulaOf,
  parseDefinition,
  tableClausesOf,
} from '../definition.ts';
import type { Session, StoredIndex, StoredKey, StoredTable } from '../dialect.ts';
import { CONDITION_COLUMN, SqlWriter } from '../sql-writer.ts';
import { isBracket, keyClausesOf, mentioned, tokenize, unquote } from '../tokens.ts';
import { readMysqlColumns } from './columns.ts';

const TABLE = `select table_type as type, table_schema as \`schema\` from information_schema.tables
  where table_schema = coalesce(?, database()) and table_name = ?`;

// The prefix and the hash are what an index on long text gets.
const PLAIN_INDEX =
  /^(?:UNIQUE )?KEY `[^`]*` \((?:`(?:[^`]|``)+`(?:\(191\))?,?)+\)(?: USING HASH)?$/;
const INDEX_KINDS = ['unique', 'key', 'fulltext', 'spatial', 'vector'];

const write = new SqlWriter('mysql');

export async function readMysqlTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const place = [schemaOf(name) ?? null, withoutSchema(name)];
  const [table] = await session.query<{ type: string; schema: string }>(TABLE, place);
  if (!table) return undefined;
  const isView = table.type.includes('VIEW');
  const entries = isView ? [] : await readMysqlEntries(session, name);
  const stored = await readMysqlColumns(session, name, entries);
  const names = stored.map((column) => column.name);
  const columnsOf = ({ columns }: Clause) =>
    columns.flatMap((lower) => names.find((each) => each.toLowerCase() === lower) ?? []);
  const clauses = tableClausesOf(entries);
  const ofKind = (...kinds: string[]) => clauses.filter(({ kind }) => kinds.includes(kind));
  const keys = ofKind('foreign').filter(({ columns }) => columns.length === 1);
  return {
    name,
    isView,
    columns: stored.filter((column) => !column.name.startsWith(CONDITION_COLUMN)),
    primaryKey: ofKind('primary').flatMap(columnsOf),
    indexes: ofKind(...INDEX_KINDS)
      .filter((index) => !isImplied(index, clauses))
      .map((index) => toIndex(name, index, columnsOf(index), entries)),
    foreignKeys: keys.map((key) => toKey(name, table.schema, key, columnsOf(key).join())),
    constraints: ofKind('check', 'foreign')
      .filter((clause) => !keys.includes(clause))
      .map((clause) => ({
        name: clause.name,
        columns:
          clause.kind === 'check' ? mentioned(clause.sql, names, 'mysql') : columnsOf(clause),
        sql: clause.sql,
      })),
  };
}

export async function readMysqlEntries(session: Session, table: string): Promise<readonly Entry[]> {
  const [row] = await session.query<{ 'Create Table': string }>(
    `show create table ${write.table(table)}`,
  );
  return parseDefinition(row?.['Create Table'] ?? '', 'mysql').entries;
}

/** The server makes an index of the same name for a foreign key that has none. */
export function isImplied({ kind, name, columns }: Clause, all: readonly Clause[]): boolean {
  const isItsKey = (key: Clause) =>
    key.kind === 'foreign' && key.name === name && key.columns.join() === columns.join();
  return kind === 'key' && all.some(isItsKey);
}

function toIndex(
  table: string,
  { name, kind, sql: definition, columns: parts }: Clause,
  columns: readonly string[],
  entries: readonly Entry[],
): StoredIndex {
  const index = { name, unique: kind === 'unique', columns };
  const sql = write.alterTable(table, `add ${definition}`);
  const last = columns.at(-1) ?? '';
  if (last.startsWith(CONDITION_COLUMN)) {
    const entry = entries.find(({ column }) => column === last);
    const formula = (entry && formulaOf(entry, 'mysql')) ?? '';
    const where = parseCondition(formula.replace(/^if|,1,NULL\)$/gi, ''), 'mysql');
    return { ...index, columns: columns.slice(0, -1), where, isOpaque: !where };
  }
  if (parts.length !== columns.length || (kind !== 'key' && kind !== 'unique')) {
    const names = entries.flatMap(({ column }) => column ?? []);
    return { ...index, columns: mentioned(definition, names, 'mysql'), isOpaque: true, sql };
  }
  return PLAIN_INDEX.test(definition) ? index : { ...index, sql };
}

function toKey(table: string, schema: string, { name, sql }: Clause, column: string): StoredKey {
  const tokens = tokenize(sql, 'mysql').filter((token) => token !== ' ');
  const rest = tokens.slice(tokens.indexOf('REFERENCES') + 1);
  const list = rest.findIndex(isBracket);
  const other = rest.slice(0, list).map(unquote).join('');
  const action = /ON DELETE (CASCADE|SET NULL|SET DEFAULT|NO ACTION)/.exec(
    rest.slice(list + 1).join(' '),
  );
  return {
    name,
    column,
    references: {
      table: schemaOf(table) && !schemaOf(other) ? `${schema}.${other}` : other,
      column: unquote(rest[list]?.slice(1, -1) ?? ''),
    },
    schema,
    onDelete: (action?.[1]?.toLowerCase() ?? 'restrict') as StoredKey['onDelete'],
    clauses: keyClausesOf(sql, 'mysql'),
  };
}
