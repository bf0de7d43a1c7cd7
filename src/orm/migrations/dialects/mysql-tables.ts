import type { ForeignKeyDescription } from '../../schema/table.ts';
import type { Session, StoredColumn, StoredIndex, StoredTable } from './dialect.ts';
import { SqlWriter } from './sql-writer.ts';
import { constantText, storedColumn } from './stored-column.ts';

const COLUMNS = `select column_name as name, column_type as type, is_nullable as nullable,
    column_default as expression, extra as extra, version() as version
  from information_schema.columns where table_schema = database() and table_name = ?
  order by ordinal_position`;

// MariaDB's json is a longtext with this check.
const CHECKS = `select check_clause as clause from information_schema.check_constraints
  where constraint_schema = database() and table_name = ?`;

const INDEXES = `select index_name as name, non_unique as repeats, column_name as \`column\`
  from information_schema.statistics where table_schema = database() and table_name = ?
  order by index_name, seq_in_index`;

const FOREIGN_KEYS = `select k.constraint_name as name, min(column_name) as \`column\`,
    min(k.referenced_table_name) as \`table\`, min(referenced_column_name) as target,
    lower(min(delete_rule)) as onDelete
  from information_schema.key_column_usage k join information_schema.referential_constraints r
    on r.constraint_name = k.constraint_name and r.constraint_schema = database() and r.table_name = ?
  where k.table_schema = database() and k.table_name = ? and k.referenced_table_name is not null
  group by k.constraint_name having count(*) = 1 order by 1`;

type ColumnRow = Record<'name' | 'type' | 'nullable' | 'extra' | 'version', string> & {
  expression: string | null;
};
type IndexRow = { name: string; repeats: number | string; column: string | null };
type KeyRow = Omit<ForeignKeyDescription, 'references'> & { table: string; target: string };

const write = new SqlWriter('mysql');

export async function readMysqlTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const columns = await readColumns(session, name);
  if (columns.length === 0) return undefined;
  const indexes = await readMysqlIndexes(session, name);
  const keys = await session.query<KeyRow>(FOREIGN_KEYS, [name, name]);
  // The server makes an index of the same name for a foreign key that has none.
  const implied = new Set(['PRIMARY', ...keys.map((key) => key.name)]);
  return {
    name,
    columns,
    primaryKey: indexes.find((index) => index.name === 'PRIMARY')?.columns ?? [],
    indexes: indexes.filter((index) => !implied.has(index.name)),
    foreignKeys: keys.map(({ table, target, ...key }) => ({
      ...key,
      references: { table, column: target },
    })),
  };
}

export async function readMysqlIndexes(session: Session, table: string): Promise<StoredIndex[]> {
  const rows = await session.query<IndexRow>(INDEXES, [table]);
  return [...new Set(rows.map((row) => row.name))].flatMap((name) => {
    const own = rows.filter((row) => row.name === name);
    const columns = own.flatMap((row) => row.column ?? []);
    const unique = Number(own[0]?.repeats) === 0;
    return columns.length === own.length ? [{ name, columns, unique }] : [];
  });
}

/** The width in `int(11)` means nothing, but for the `tinyint(1)` that stands for a boolean. */
export function withoutWidth(type: string): string {
  return type === 'tinyint(1)' ? type : type.replace(/^(\w*int)\(\d+\)/, '$1');
}

async function readColumns(session: Session, table: string): Promise<StoredColumn[]> {
  const rows = await session.query<ColumnRow>(COLUMNS, [table]);
  const checks = rows.some(isMariaDb)
    ? await session.query<{ clause: string }>(CHECKS, [table])
    : [];
  const columns: StoredColumn[] = [];
  for (const row of rows) {
    const isJson = checks.some(({ clause }) => clause === `json_valid(${write.name(row.name)})`);
    const column = {
      name: row.name,
      type: isJson ? 'json' : withoutWidth(row.type),
      nullable: row.nullable === 'YES',
      autoIncrement: row.extra.includes('auto_increment'),
      defaultText: await readDefault(session, table, row),
    };
    columns.push(storedColumn(column, 'mysql'));
  }
  return columns;
}

function isMariaDb({ version }: ColumnRow): boolean {
  return /mariadb/i.test(version);
}

async function readDefault(
  session: Session,
  table: string,
  row: ColumnRow,
): Promise<string | undefined> {
  const { name, expression, extra } = row;
  if (expression === null) return undefined;
  const hex = /^convert\((?:x'|0x)([\da-f]+)'? using utf8mb4\)$/i.exec(expression)?.[1];
  if (hex) return Buffer.from(hex, 'hex').toString();
  // MariaDB gives every default as SQL. MySQL gives a plain one as its bare text.
  const isSql = isMariaDb(row) || extra.includes('DEFAULT_GENERATED');
  const isText = !isSql || /^(?:_utf8mb4 ?)?x?\\?'/i.test(expression);
  if (!isText || !/[?\\]|^_|^x'/i.test(expression))
    return isSql ? constantText(expression) : expression;
  // The catalogue shows an emoji as "?" and has escapes of its own, so a real row is asked.
  const select = `select ${write.name(name)} from ${write.name(table)} limit 0`;
  await session.query(`create temporary table neuron_probe ${select}`);
  try {
    await session.query('insert into neuron_probe () values ()');
    const [probe] = await session.query<{ text: string }>(
      `select ${write.asText(name)} as text from neuron_probe`,
    );
    return probe?.text;
  } finally {
    await session.query('drop temporary table neuron_probe');
  }
}
