import { type Kysely, Migrator, sql } from 'kysely';

/** Keeps a record the way that the first release does: its own table, then Kysely's migrator. */
export async function recordAsReleased(
  db: Kysely<any>,
  dialect: string,
  name: string,
  direction: 'up' | 'down',
) {
  await sql
    .raw(`create table if not exists neuron_migrations (
  name varchar(255)${dialect === 'mysql' ? ' collate utf8mb4_bin' : ''} not null primary key,
  timestamp varchar(255) not null,
  format integer not null default 1
)`)
    .execute(db);
  const nothing = async () => {};
  Object.assign(db.getExecutor().adapter, {
    acquireMigrationLock: nothing,
    releaseMigrationLock: nothing,
  });
  const rows = await db.selectFrom('neuron_migrations').select('name').execute();
  const names = [...rows.map((row) => row.name), name];
  const migrator = new Migrator({
    db,
    provider: {
      getMigrations: async () =>
        Object.fromEntries(names.map((each) => [each, { up: nothing, down: nothing }])),
    },
    migrationTableName: 'neuron_migrations',
    migrationLockTableName: 'neuron_migrations_lock',
    allowUnorderedMigrations: true,
    disableTransactions: true,
  });
  const { error, results } = await (direction === 'up'
    ? migrator.migrateUp()
    : migrator.migrateDown());
  if (error) throw error;
  return results?.map(({ migrationName }) => migrationName);
}
