import { schemaOf, withoutSchema } from '../../../schema/names.ts';
import { collationOf } from '../../../schema/sql-types.ts';
import { isTextType } from '../alteration.ts';
import { clauseOf, type Entry, formulaOf } from '../definition.ts';
import type { Session, StoredColumn } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';
import { constantText, storedColumn } from '../stored-column.ts';

const COLUMNS = `select column_name as name, column_type as type, is_nullable as nullable,
    column_default as expression, extra as extra, collation_name as collation, version() as version
  from information_schema.columns where table_schema = coalesce(?, database()) and table_name = ?
  order by ordinal_position`;

const USUAL_CLAUSES = ['type', 'character', 'collate', 'not', 'null', 'default', 'auto_increment'];

type ColumnRow = Record<'name' | 'type' | 'nullable' | 'extra' | 'version', string> &
  Record<'expression' | 'collation', string | null>;

const write = new SqlWriter('mysql');

export async function readMysqlColumns(
  session: Session,
  table: string,
  entries: readonly Entry[],
): Promise<StoredColumn[]> {
  const rows = await session.query<ColumnRow>(COLUMNS, [
    schemaOf(table) ?? null,
    withoutSchema(table),
  ]);
  const columns: StoredColumn[] = [];
  for (const row of rows) {
    const entry = entries.find(({ column }) => column === row.name) ?? { clauses: [] };
    const jsonCheck = entry.clauses.find(({ sql }) => sql === jsonCheckOf(row.name));
    const definition = {
      name: row.name,
      type: jsonCheck ? 'json' : withoutWidth(row.type),
      nullable: row.nullable === 'YES',
      autoIncrement: row.extra.includes('auto_increment'),
      clauses: entry.clauses,
    };
    const column = storedColumn(definition, 'mysql', {
      defaultText: entries.length > 0 ? await readDefault(session, table, row) : undefined,
      defaultSql: clauseOf(entry, 'default')?.sql.replace(/^default /i, ''),
      formula: formulaOf(entry, 'mysql'),
    });
    const isHandMade =
      entry.clauses.some((each) => each !== jsonCheck && !USUAL_CLAUSES.includes(each.kind)) ||
      (isTextType(column.type) && row.collation !== collationOf(column, 'mysql')) ||
      (column.type !== row.type && /^\w*int\((?!11\)$|20\)$)/.test(row.type));
    columns.push({ ...column, isHandMade });
  }
  return columns;
}

/** MariaDB's json is a longtext with this check. */
function jsonCheckOf(column: string): string {
  return `CHECK (json_valid(${write.name(column)}))`;
}

/** The width in `int(11)` means nothing, but for the `tinyint(1)` that stands for a boolean. */
export function withoutWidth(type: string): string {
  return type === 'tinyint(1)' ? type : type.replace(/^(\w*int)\(\d+\)/, '$1');
}

async function readDefault(
  session: Session,
  table: string,
  { name, expression, extra, version }: ColumnRow,
): Promise<string | undefined> {
  if (expression === null) return undefined;
  const hex = /^convert\((?:x'|0x)([\da-f]+)'? using utf8mb4\)$/i.exec(expression)?.[1];
  if (hex) return Buffer.from(hex, 'hex').toString();
  // MariaDB gives every default as SQL. MySQL gives a plain one as its bare text.
  const isSql = /mariadb/i.test(version) || extra.includes('DEFAULT_GENERATED');
  const isText = !isSql || /^(?:_utf8mb4 ?)?x?\\?'/i.test(expression);
  if (!isText || !/[?\\]|^_|^x'/i.test(expression))
    return isSql ? constantText(expression) : expression;
  // The catalogue shows an emoji as "?" and has escapes of its own, so a real row is asked.
  const select = `select ${write.name(name)} from ${write.table(table)} limit 0`;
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
