import type { Surveyor } from './survey.ts';

// A shadow table is made by the virtual table that it serves.
const OBJECTS = `select type, sql, coalesce((select name from sqlite_schema
      where name = own.tbl_name collate nocase and type in ('table', 'view')), tbl_name) as "table"
  from sqlite_schema own where sql is not null and tbl_name not like 'sqlite\\_%' escape '\\'
    and tbl_name not in (select name from pragma_table_list where type = 'shadow')
  order by type <> 'table', type = 'trigger', rowid`;

export const surveySqlite: Surveyor = async (session) => {
  const objects = await session.query<Record<'type' | 'table' | 'sql', string>>(OBJECTS);
  return {
    names: objects
      .filter(({ type }) => type === 'table' || type === 'view')
      .map(({ table }) => table),
    creations: objects,
    triggers: objects
      .filter(({ type }) => type === 'trigger')
      .map(({ table, sql }) => ({ table, code: sql })),
  };
};
