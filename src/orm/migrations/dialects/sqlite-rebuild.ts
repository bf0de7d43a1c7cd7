import type { Session } from './dialect.ts';
import { SqlWriter } from './sql-writer.ts';
import { type Entry, parseDefinition } from './sqlite-definition.ts';

const OBJECTS = `select type, name, sql from sqlite_schema
  where tbl_name = ? collate nocase and sql is not null order by type = 'table' desc, rowid`;
const SCRATCH = 'neuron_rebuilt';

const write = new SqlWriter('sqlite');

/**
 * Makes the changes that SQLite's `alter table` cannot, by copying into a new table. Foreign keys
 * must be off, or dropping the old one would delete the rows that refer to it `on delete cascade`.
 */
export async function rebuild(
  session: Session,
  table: string,
  edit: (entries: readonly Entry[]) => readonly Entry[],
  conversions: ReadonlyMap<string, string> = new Map(),
): Promise<void> {
  const [own, ...indexesAndTriggers] = await session.query<{ name: string; sql: string }>(OBJECTS, [
    table,
  ]);
  const { name = table, sql = '' } = own ?? {};
  const { entries, options } = parseDefinition(sql);
  const lines = edit(entries).map(entrySql).filter(Boolean);
  // This pragma leaves out generated columns, which take no values.
  const columns = await session.query<{ name: string }>('select name from pragma_table_info(?)', [
    name,
  ]);
  const names = columns.map((column) => column.name);
  const values = names.map((column) => conversions.get(column) ?? write.name(column));

  await session.run(`create table ${SCRATCH} (\n  ${lines.join(',\n  ')}\n)${options}`);
  if (await hasSequence(session, name)) {
    // Otherwise the keys of deleted rows could be given out again.
    await session.run(
      `insert into sqlite_sequence select '${SCRATCH}', seq from sqlite_sequence where name = ${write.text(name)}`,
    );
  }
  await session.run(
    `insert into ${SCRATCH} (${write.names(names)})\n  select ${values.join(', ')} from ${write.name(name)}`,
  );
  await session.run(`drop table ${write.name(name)}`);
  // The newer rename checks views and triggers, which name a table that is missing just now.
  await session.run('pragma legacy_alter_table = on');
  await session.run(`alter table ${SCRATCH} rename to ${write.name(name)}`);
  await session.run('pragma legacy_alter_table = off');
  for (const object of indexesAndTriggers) await session.run(object.sql);
}

function entrySql({ column, clauses }: Entry): string {
  const name = column === undefined ? '' : write.name(column);
  return [name, ...clauses.map((clause) => clause.sql)].filter(Boolean).join(' ');
}

async function hasSequence(session: Session, table: string): Promise<boolean> {
  const found = await session.query(`select 1 from sqlite_schema where name = 'sqlite_sequence'`);
  if (found.length === 0) return false;
  return (await session.query('select 1 from sqlite_sequence where name = ?', [table])).length > 0;
}
