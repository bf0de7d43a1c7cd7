import { clauseOf, type Entry, parseDefinition, sqlOf } from '../definition.ts';
import type { Session } from '../dialect.ts';
import { SqlWriter } from '../sql-writer.ts';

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
  const { entries, options } = parseDefinition(sql, 'sqlite');
  const edited = edit(entries);
  const lines = edited.map(entrySql).filter(Boolean);
  const before = storedColumnsOf(entries);
  // An external full-text index finds rows by their rowid, which a copy would number afresh.
  const rowId = /without\s+rowid/i.test(options) ? [] : ['_rowid_'];
  const names = [...rowId, ...storedColumnsOf(edited).filter((each) => before.includes(each))];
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

export function entrySql({ column, clauses }: Entry): string {
  return sqlOf(column === undefined ? clauses : [{ sql: write.name(column) }, ...clauses]);
}

/** A generated column takes no values. */
function storedColumnsOf(entries: readonly Entry[]): string[] {
  return entries.flatMap((entry) =>
    clauseOf(entry, 'generated', 'as') ? [] : (entry.column ?? []),
  );
}

async function hasSequence(session: Session, table: string): Promise<boolean> {
  const found = await session.query(`select 1 from sqlite_schema where name = 'sqlite_sequence'`);
  if (found.length === 0) return false;
  return (await session.query('select 1 from sqlite_sequence where name = ?', [table])).length > 0;
}
