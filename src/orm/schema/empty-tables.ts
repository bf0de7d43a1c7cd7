import { sql } from 'kysely';
import type { Database } from '../connection/database.ts';
import type { UntypedKysely } from '../connection/driver.ts';

/**
 * Removes every row and restarts the keys, so that a test finds a fresh database without migrating
 * again. Kysely's own migration tables are kept. It loads Kysely, so import it lazily.
 */
export async function emptyTables(database: Database, keep: readonly string[] = []): Promise<void> {
  const { dialect, kysely } = database;
  const tables = (await kysely.introspection.getTables())
    .filter(({ name, isView }) => !isView && !keep.includes(name))
    .map(({ schema, name }) => (schema ? sql.id(schema, name) : sql.id(name)));
  if (tables.length === 0) return;
  if (dialect === 'postgres') {
    await sql`truncate ${sql.join(tables)} restart identity`.execute(kysely);
    return;
  }
  await kysely.connection().execute(async (connection) => {
    const checks = sql.raw(dialect === 'mysql' ? 'set foreign_key_checks' : 'pragma foreign_keys');
    const empty = sql.raw(dialect === 'mysql' ? 'truncate' : 'delete from');
    await sql`${checks} = 0`.execute(connection);
    try {
      for (const table of tables) await sql`${empty} ${table}`.execute(connection);
      if (dialect === 'sqlite') await restartSqliteKeys(connection);
    } finally {
      await sql`${checks} = 1`.execute(connection);
    }
  });
}

async function restartSqliteKeys(kysely: UntypedKysely): Promise<void> {
  const counters = kysely
    .selectFrom('sqlite_master')
    .selectAll()
    .where('name', '=', 'sqlite_sequence');
  if (await counters.executeTakeFirst()) await kysely.deleteFrom('sqlite_sequence').execute();
}
