import type { ForeignKeyDescription } from '../../schema/table.ts';
import type { Session, StoredColumn, StoredIndex, StoredTable } from './dialect.ts';
import { constantText, storedColumn } from './stored-column.ts';

const TABLE = 'to_regclass(quote_ident($1))';

const COLUMNS = `select attname as name, format_type(atttypid, atttypmod) as type,
    not attnotnull as nullable, attidentity <> '' as "isIdentity",
    pg_get_expr(adbin, adrelid) as expression
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid = ${TABLE} and attnum > 0 and not attisdropped order by attnum`;

const INDEXES = `select relname as name, indisunique as unique, indisprimary as "isPrimary",
    exists (select from pg_constraint where conindid = indexrelid and contype = 'u') as "isConstraint",
    array(select attname::text from unnest(indkey) with ordinality as keys (number, place)
      join pg_attribute on attrelid = indrelid and attnum = number
      where place <= indnkeyatts order by place) as columns
  from pg_index join pg_class on pg_class.oid = indexrelid
  where indrelid = ${TABLE} and indpred is null and indexprs is null order by relname`;

const FOREIGN_KEYS = `select conname as name, own.attname as column, relname as table,
    other.attname as target,
    case confdeltype when 'c' then 'cascade' when 'n' then 'set null' when 'r' then 'restrict'
      else 'no action' end as "onDelete"
  from pg_constraint join pg_class on pg_class.oid = confrelid
  join pg_attribute own on own.attrelid = conrelid and own.attnum = conkey[1]
  join pg_attribute other on other.attrelid = confrelid and other.attnum = confkey[1]
  where conrelid = ${TABLE} and contype = 'f' and cardinality(conkey) = 1 order by conname`;

interface ColumnRow {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly isIdentity: boolean;
  readonly expression: string | null;
}

type KeyRow = Omit<ForeignKeyDescription, 'references'> & { table: string; target: string };

export async function readPostgresTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const columns = await readPostgresColumns(session, name);
  if (columns.length === 0) return undefined;
  const indexes = await session.query<StoredIndex & { isPrimary: boolean }>(INDEXES, [name]);
  const keys = await session.query<KeyRow>(FOREIGN_KEYS, [name]);
  return {
    name,
    columns,
    primaryKey: indexes.find((index) => index.isPrimary)?.columns ?? [],
    indexes: indexes.filter((index) => !index.isPrimary),
    foreignKeys: keys.map(({ table, target, ...key }) => ({
      ...key,
      references: { table, column: target },
    })),
  };
}

export async function readPostgresColumns(
  session: Session,
  table: string,
): Promise<StoredColumn[]> {
  const rows = await session.query<ColumnRow>(COLUMNS, [table]);
  return rows.map(({ name, type, nullable, isIdentity, expression }) => {
    const autoIncrement = isIdentity || (expression?.startsWith('nextval(') ?? false);
    const defaultText = constantText(expression);
    return storedColumn(
      { name, type: shorten(type), nullable, autoIncrement, defaultText },
      'postgres',
    );
  });
}

function shorten(type: string): string {
  return type
    .replace(/^character varying/, 'varchar')
    .replace(/^time without time zone/, 'time')
    .replace(/^timestamp(\(\d\))? with time zone/, 'timestamptz$1');
}
