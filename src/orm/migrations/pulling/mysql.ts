import { parseDefinition, sqlOf } from '../dialects/definition.ts';
import { SqlWriter } from '../dialects/sql-writer.ts';
import { type Creation, inOrderOfUse, type Surveyor } from './survey.ts';

const TABLES = `select table_name as name, table_type as type, database() as \`schema\`
  from information_schema.tables where table_schema = database() and table_type <> 'TEMPORARY' order by 1`;

const ROUTINES = `select routine_name as name, routine_type as type from information_schema.routines
  where routine_schema = database() and routine_type in ('FUNCTION', 'PROCEDURE') order by 1`;

const TRIGGERS = `select trigger_name as name, event_object_table as \`table\`, action_statement as code,
    concat(action_timing, ' ', event_manipulation) as moment
  from information_schema.triggers where trigger_schema = database() order by 2, action_order`;

const write = new SqlWriter('mysql');

export const surveyMysql: Surveyor = async (session) => {
  const all = await session.query<Record<'name' | 'type' | 'schema', string>>(TABLES);
  /** Without what ties it to this server: its definer and the name of its database. */
  const show = async (kind: string, name: string): Promise<string> => {
    const [row = {}] = await session.query<Record<string, string | null>>(
      `show create ${kind} ${write.name(name)}`,
    );
    const sql = Object.entries(row).find(([label]) => label.startsWith('Create '))?.[1] ?? '';
    return sql
      .replace(/ DEFINER=`[^`]*`(?:@`[^`]*`)?/, '')
      .replaceAll(`${write.name(all[0]?.schema ?? '')}.`, '');
  };
  const first: Creation[] = [];
  const tables: Creation[] = [];
  const keys: Creation[] = [];
  const views: Required<Creation>[] = [];
  for (const { name, type } of await session.query<Record<'name' | 'type', string>>(ROUTINES))
    first.push({ sql: await show(type, name) });
  for (const { name: table, type } of all) {
    if (type === 'SEQUENCE') first.push({ sql: await show('sequence', table) });
    else if (type === 'VIEW') views.push({ table, sql: await show('view', table) });
    else {
      const [create = '', ...additions] = withKeysApart(table, await show('table', table));
      tables.push({ table, sql: create });
      keys.push(...additions.map((sql) => ({ table, sql })));
    }
  }
  const triggers =
    await session.query<Record<'name' | 'table' | 'code' | 'moment', string>>(TRIGGERS);
  const last = triggers.map(({ name, table, moment, code }) => ({
    table,
    sql: `create trigger ${write.name(name)} ${moment} on ${write.name(table)} for each row ${code}`,
  }));
  return {
    names: all.filter(({ type }) => type !== 'SEQUENCE').map(({ name }) => name),
    // A routine that this user may not read has no text.
    creations: [...first, ...tables, ...keys, ...inOrderOfUse(views), ...last].filter(
      ({ sql }) => sql,
    ),
    triggers,
  };
};

/** The table, then its foreign keys, which may refer to a table that is made later. */
function withKeysApart(table: string, sql: string): string[] {
  const { entries, options } = parseDefinition(sql, 'mysql');
  const keys = entries.filter(({ clauses }) => clauses[0]?.kind === 'foreign');
  const lines = entries
    .filter((entry) => !keys.includes(entry))
    .map(
      ({ column, clauses }) =>
        (column === undefined ? '' : `${write.name(column)} `) + sqlOf(clauses),
    );
  return [
    `create table ${write.name(table)} (\n  ${lines.join(',\n  ')}\n)${options.replace(/ AUTO_INCREMENT=\d+/, '')}`,
    ...keys.map(({ clauses }) => write.alterTable(table, `add ${sqlOf(clauses)}`)),
  ];
}
