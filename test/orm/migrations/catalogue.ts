import type { DialectName } from '../../../src/orm/columns/column.ts';

const QUERIES: Record<DialectName, string[]> = {
  sqlite: [
    `select 'column', t.name as a, c.name as b, c.type, "notnull", dflt_value, pk, hidden
      from sqlite_schema t, pragma_table_xinfo(t.name) c where t.type = 'table'`,
    `select 'key', t.name, "from", "table", "to", on_update, on_delete
      from sqlite_schema t, pragma_foreign_key_list(t.name) where t.type = 'table'`,
    `select 'unique', t.name, (select group_concat(name) from pragma_index_info(i.name))
      from sqlite_schema t, pragma_index_list(t.name) i where t.type = 'table' and origin = 'u'`,
    `select type, name, sql from sqlite_schema where type <> 'table' and sql is not null`,
  ],
  postgres: [
    `select 'column' as a, attrelid::regclass::text as b, attname, format_type(atttypid, atttypmod), attnotnull,
        attidentity, attgenerated, attcollation::regcollation::text, pg_get_expr(adbin, adrelid), col_description(attrelid, attnum)
      from pg_attribute join pg_class c on c.oid = attrelid left join pg_attrdef on adrelid = attrelid and adnum = attnum
      where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'v', 'm') and attnum > 0 and not attisdropped`,
    `select 'constraint' as a, conrelid::regclass::text as b, conname, pg_get_constraintdef(oid)
      from pg_constraint where connamespace = 'public'::regnamespace`,
    `select 'index', indexdef from pg_indexes where schemaname = 'public'`,
    `select 'trigger', pg_get_triggerdef(oid) from pg_trigger where not tgisinternal`,
  ],
  mysql: [
    `select 'column', table_name, column_name, column_type, is_nullable, column_default, extra, collation_name,
        column_comment, generation_expression from information_schema.columns where table_schema = database()`,
    `select 'index', table_name, index_name, non_unique, seq_in_index, column_name, collation, sub_part, index_type
      from information_schema.statistics where table_schema = database()`,
    `select 'key', table_name, constraint_name, referenced_table_name, update_rule, delete_rule
      from information_schema.referential_constraints where constraint_schema = database()`,
    `select 'check', table_name, constraint_name, check_clause
      from information_schema.check_constraints where constraint_schema = database()`,
    `select 'trigger', trigger_name, action_statement from information_schema.triggers where trigger_schema = database()`,
  ],
};

/** What the database itself says of its schema, one fact to a line. */
export async function catalogue(dialect: DialectName, rows: (sql: string) => Promise<any[]>) {
  const lines: string[] = [];
  for (const query of QUERIES[dialect])
    lines.push(...(await rows(query)).map((row) => Object.values(row).join(' | ')));
  if (dialect === 'sqlite') {
    // No pragma shows these.
    for (const { name, sql } of await rows(
      `select name, sql from sqlite_schema where type = 'table'`,
    )) {
      const clauses =
        sql.match(/collate \w+|check \(.*?\)|constraint "?\w+|deferrable|as \(.*?\)( stored)?/gi) ??
        [];
      lines.push(
        ...clauses.map((clause: string) => `clause | ${name} | ${clause.replace('"', '')}`),
      );
    }
  }
  return lines.filter((line) => !line.includes('neuron_migrations')).sort();
}

/** The facts that only one of the two has. */
export function changes(before: string[], after: string[]) {
  return {
    gone: before.filter((line) => !after.includes(line)),
    come: after.filter((line) => !before.includes(line)),
  };
}
