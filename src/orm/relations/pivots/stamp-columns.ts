import type { DialectName } from '../../columns/column.ts';
import type { Engine } from '../../connection/engine.ts';
import type { Definition } from '../../model/definition.ts';

const STAMP = /^(?:created|updated)_?at$/i;

/** Each takes a table and its schema, and gives the columns for an instant that have no default. */
const INSTANTS: Readonly<Record<DialectName, string>> = {
  sqlite: `select name from pragma_table_info(?, ?)
    where dflt_value is null and type not like '%int%'`,
  postgres: `select attname::text from pg_attribute
    where attrelid = to_regclass(concat(quote_ident($2) || '.', quote_ident($1)))
      and not atthasdef and atttypid in ('timestamp'::regtype, 'timestamptz'::regtype)`,
  mysql: `select column_name from information_schema.columns
    where table_name = ? and table_schema = coalesce(?, database())
      and coalesce(column_default, 'NULL') = 'NULL' and data_type in ('datetime', 'timestamp')`,
};

const known = new WeakMap<Engine, Map<string, readonly string[]>>();

/** The timestamps of a pivot table that has no model. The database is asked once. */
export async function stampColumns(
  table: string,
  owner: Definition,
  engine: Engine,
): Promise<readonly string[]> {
  const cached = known.get(engine)?.get(table);
  if (cached) return cached;
  const [name = '', schema = null] = table.split('.').reverse();
  const statement = { sql: INSTANTS[engine.dialect], slots: [0, 1] };
  const { rows } = await engine.runner.send(statement, [name, schema], owner);
  const stamps = rows.map(([column]) => String(column)).filter((column) => STAMP.test(column));
  known.set(engine, (known.get(engine) ?? new Map()).set(table, stamps));
  return stamps;
}
