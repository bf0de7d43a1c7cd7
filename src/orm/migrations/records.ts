import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { Session } from './dialects/dialect.ts';
import { dialectOf } from './dialects/dialect-of.ts';
import { invalidMigration } from './errors.ts';
import type { Workspace } from './workspace.ts';

const TABLE = 'neuron_migrations';
const LOCK_TABLE = 'neuron_migrations_lock';
const FORMAT = 1;

export interface MigrationRecord {
  readonly name: string;
  readonly appliedAt: Date;
}

/** The migrations that have run, in the order in which they did. */
export async function readRecords(session: Session): Promise<MigrationRecord[]> {
  if (!(await hasTable(session, TABLE))) return [];
  const rows = await session.query<{ name: string; timestamp: string; format: number }>(
    `select * from ${TABLE} order by timestamp, name`,
  );
  if (rows.some(({ format }) => format > FORMAT)) {
    const message = `${TABLE} was written by a later version of neuron-mvc. Upgrade this one.`;
    throw new NeuronError('E_UNSUPPORTED', message);
  }
  return rows.map(({ name, timestamp }) => ({ name, appliedAt: new Date(timestamp) }));
}

/** The first release keeps its records through Kysely's migrator, and can share these tables. */
export async function createRecordTables(workspace: Workspace): Promise<void> {
  const collation = workspace.dialect === 'mysql' ? ' collate utf8mb4_bin' : '';
  if (!(await hasTable(workspace, TABLE))) {
    await workspace.run(`create table ${TABLE} (
  name varchar(255)${collation} not null primary key,
  timestamp varchar(255) not null,
  format integer not null default ${FORMAT}
)`);
  }
  const { kysely } = workspace.engine;
  if (!(await hasTable(workspace, LOCK_TABLE))) {
    await kysely.schema
      .createTable(LOCK_TABLE)
      .addColumn('id', 'varchar(255)', (column) => column.notNull().primaryKey())
      .addColumn('is_locked', 'integer', (column) => column.notNull().defaultTo(0))
      .execute();
  }
  if (await kysely.selectFrom(LOCK_TABLE).select('id').executeTakeFirst()) return;
  await kysely.insertInto(LOCK_TABLE).values({ id: 'migration_lock', is_locked: 0 }).execute();
}

/** Runs one migration, then writes or deletes its record. The caller holds the lock. */
export async function runAndRecord(
  workspace: Workspace,
  name: string,
  direction: 'up' | 'down',
  work: () => unknown,
): Promise<void> {
  const { kysely } = workspace.engine;
  const latest = latestTime(await readRecords(workspace));
  await work();
  if (direction === 'down') {
    await kysely.deleteFrom(TABLE).where('name', '=', name).execute();
    return;
  }
  // The times give the order of a rollback, so they must rise even when a clock is behind.
  const timestamp = new Date(Math.max(Date.now(), latest + 1)).toISOString();
  await kysely.insertInto(TABLE).values({ name, timestamp }).execute();
}

/** `if not exists` would look only in the first schema of PostgreSQL's path, and hide a later one's. */
async function hasTable(session: Session, name: string): Promise<boolean> {
  return (await dialectOf(session).readTable(name)) !== undefined;
}

function latestTime(records: readonly MigrationRecord[]): number {
  const damaged = records.find(({ appliedAt }) => Number.isNaN(appliedAt.getTime()));
  if (damaged) {
    throw invalidMigration(`The timestamp of ${damaged.name} in ${TABLE} is no date. Correct it.`);
  }
  return records.reduce((latest, { appliedAt }) => Math.max(latest, appliedAt.getTime()), 0);
}
