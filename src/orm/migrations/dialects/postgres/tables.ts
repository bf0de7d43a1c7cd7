import { parseCondition } from '../conditions.ts';
import type {
  Session,
  StoredColumn,
  StoredConstraint,
  StoredIndex,
  StoredKey,
  StoredTable,
} from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';
import { constantText, storedColumn } from '../stored-column.ts';
import { keyClausesOf } from '../tokens.ts';

const TABLE = `select relkind not in ('r', 'p') as "isView",
    (select nspname from pg_class records where records.relnamespace = pg_namespace.oid
      and relname = 'neuron_migrations' and not pg_table_is_visible(records.oid)
      and nspname <> current_schema()) as "laterSchema"
  from pg_class join pg_namespace on pg_namespace.oid = relnamespace
  where pg_class.oid = to_regclass($1) and relkind in ('r', 'p', 'v', 'm', 'f')`;

const COLUMNS = `select attname as name, format_type(atttypid, atttypmod) as type,
    not attnotnull as nullable, attidentity <> '' as "isIdentity", attgenerated <> '' as "isGenerated",
    pg_get_expr(adbin, adrelid) as expression, col_description(attrelid, attnum) as comment,
    nullif(attcollation, typcollation)::regcollation::text as collation
  from pg_attribute join pg_type on pg_type.oid = atttypid
  left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid = to_regclass($1) and attnum > 0 and not attisdropped order by attnum`;

const INDEXES = `select relname as name, indisunique as unique, indisprimary as "isPrimary",
    pg_get_indexdef(indexrelid, 0, true) as definition, pg_get_expr(indpred, indrelid) as condition,
    pg_get_constraintdef(own.oid) as constraint, indexprs is not null as "hasExpression",
    array(select attname::text from unnest(indkey) with ordinality as keys (number, place)
      join pg_attribute on attrelid = indrelid and attnum = number
      where place <= indnkeyatts order by place) as columns,
    array(select attname::text from pg_depend
      join pg_attribute on attrelid = refobjid and attnum = refobjsubid
      where classid = 'pg_class'::regclass and objid = indexrelid order by attnum) as mentions
  from pg_index join pg_class on pg_class.oid = indexrelid
  left join pg_constraint own on conindid = indexrelid and contype = 'u'
  where indrelid = to_regclass($1) and not indisexclusion order by relname`;

const CONSTRAINTS = `select conname as name, pg_get_constraintdef(pg_constraint.oid) as definition,
    array(select attname::text from pg_attribute where attrelid = conrelid and attnum = any (conkey)) as columns,
    case when pg_table_is_visible(confrelid) then relname::text else nspname || '.' || relname end as table,
    nspname as schema,
    (select attname from pg_attribute where attrelid = confrelid and attnum = confkey[1]) as target,
    case confdeltype when 'c' then 'cascade' when 'n' then 'set null' when 'r' then 'restrict'
      when 'd' then 'set default' else 'no action' end as "onDelete"
  from pg_constraint left join pg_class on pg_class.oid = confrelid
  left join pg_namespace on pg_namespace.oid = relnamespace
  where conrelid = to_regclass($1) and contype in ('f', 'c', 'x') and conparentid = 0 order by conname`;

const PLAIN_INDEX = /USING btree \((?:(?:"(?:[^"]|"")+"|\w+)(?:, |(?=\))))+\)(?: WHERE .*)?$/s;

type ColumnRow = Record<'name' | 'type', string> &
  Record<'nullable' | 'isIdentity' | 'isGenerated', boolean> &
  Record<'expression' | 'comment' | 'collation', string | null>;
type IndexRow = Record<'name' | 'definition', string> &
  Record<'unique' | 'isPrimary' | 'hasExpression', boolean> &
  Record<'condition' | 'constraint', string | null> &
  Record<'columns' | 'mentions', string[]>;
type ConstraintRow = Record<'name' | 'definition' | 'table' | 'schema', string> &
  Pick<StoredKey, 'onDelete'> & { columns: string[]; target: string | null };

const write = new SqlWriter('postgres');

export async function readPostgresTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const ask = <Row>(sql: string) => session.query<Row>(sql, [write.table(name)]);
  const [table] = await ask<{ isView: boolean; laterSchema: string | null }>(TABLE);
  if (!table) return undefined;
  const indexes = await ask<IndexRow>(INDEXES);
  const constraints = await ask<ConstraintRow>(CONSTRAINTS);
  const primaryKey = indexes.find((index) => index.isPrimary)?.columns ?? [];
  return {
    name,
    isView: table.isView,
    laterSchema: name.includes('.') ? undefined : (table.laterSchema ?? undefined),
    columns: await readPostgresColumns(session, name, primaryKey),
    primaryKey,
    indexes: indexes.filter((index) => !index.isPrimary).map((row) => toIndex(name, row)),
    foreignKeys: constraints.filter(isSimpleKey).map(toKey),
    constraints: constraints.filter((row) => !isSimpleKey(row)).map(toConstraint),
  };
}

export async function readPostgresColumns(
  session: Session,
  table: string,
  primaryKey: readonly string[] = [],
): Promise<StoredColumn[]> {
  const rows = await session.query<ColumnRow>(COLUMNS, [write.table(table)]);
  return rows.map(({ name, type, nullable, isIdentity, isGenerated, expression, ...row }) => {
    const counts = isIdentity || (expression?.startsWith('nextval(') ?? false);
    const autoIncrement = counts && primaryKey.includes(name);
    const defaultSql = isGenerated || autoIncrement ? null : expression;
    const clauses = Object.entries({
      collate: row.collation && `collate ${row.collation}`,
      default: defaultSql && `default ${defaultSql}`,
      comment: row.comment && write.text(row.comment),
    }).flatMap(([kind, sql]) => (sql ? [{ kind, sql }] : []));
    const column = { name, type: shortenType(type), nullable, autoIncrement, clauses };
    return {
      ...storedColumn(column, 'postgres', {
        defaultText: constantText(defaultSql),
        defaultSql,
        formula: isGenerated ? expression : null,
      }),
      isHandMade: Boolean(row.collation || row.comment),
    };
  });
}

function toIndex(table: string, row: IndexRow): StoredIndex {
  const { name, unique, condition, constraint, definition } = row;
  const where = condition ? parseCondition(condition, 'postgres') : undefined;
  if (constraint) {
    const sql = write.alterTable(table, `add constraint ${write.name(name)} ${constraint}`);
    return { name, unique, columns: row.columns, isConstraint: true, sql };
  }
  if (row.hasExpression || (condition && !where))
    return { name, unique, columns: row.mentions, isOpaque: true, sql: definition };
  const sql = PLAIN_INDEX.test(definition) ? undefined : definition;
  return { name, unique, columns: row.columns, where, sql };
}

function isSimpleKey({ target, columns }: ConstraintRow): boolean {
  return target !== null && columns.length === 1;
}

function toKey({
  name,
  columns,
  table,
  schema,
  target,
  onDelete,
  definition,
}: ConstraintRow): StoredKey {
  const references = { table, column: target ?? '' };
  const clauses = keyClausesOf(definition, 'postgres');
  return { name, column: columns[0] ?? '', references, schema, onDelete, clauses };
}

function toConstraint({ name, columns, definition }: ConstraintRow): StoredConstraint {
  return { name, columns, sql: `constraint ${write.name(name)} ${definition}` };
}

export function shortenType(type: string): string {
  return type
    .replace(/^character varying/, 'varchar')
    .replace(/^time without time zone/, 'time')
    .replace(/^timestamp(\(\d\))? with time zone/, 'timestamptz$1');
}
