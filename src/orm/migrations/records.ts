import { type Migration, Migrator } from 'kysely';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { type Connection, runOnce, type UntypedKysely } from '../connection/driver.ts';
import { createKysely } from '../connection/kysely-bridge.ts';
import { dialectOf } from './dialects/dialect-of.ts';
import type { Workspace } from './workspace.ts';

const TABLE = 'neuron_migrations';
const FORMAT = 1;

export interface MigrationRecord {
  readonly name: string;
  readonly appliedAt: Date;
}

/** The migrations that have run, in the order in which they did. */
export async function readRecords(workspace: Workspace): Promise<MigrationRecord[]> {
  if (!(await dialectOf(workspace).readTable(TABLE))) return [];
  const rows = await workspace.query<{ name: string; timestamp: string; format: number }>(
    `select * from ${TABLE} order by timestamp, name`,
  );
  if (rows.some(({ format }) => format > FORMAT)) {
    const message = `${TABLE} was written by a later version of neuron-mvc. Upgrade this one.`;
    throw new NeuronError('E_UNSUPPORTED', message);
  }
  return rows.map(({ name, timestamp }) => ({ name, appliedAt: new Date(timestamp) }));
}

/** Kysely's own two columns, and the version of the format. */
export function createRecordsTable(workspace: Workspace): Promise<void> {
  const collation = workspace.dialect === 'mysql' ? ' collate utf8mb4_bin' : '';
  return workspace.run(`create table if not exists ${TABLE} (
  name varchar(255)${collation} not null primary key,
  timestamp varchar(255) not null,
  format integer not null default ${FORMAT}
)`);
}

/** Has Kysely's migrator run one migration and keep its record. The caller holds the lock. */
export async function runAndRecord(
  workspace: Workspace,
  name: string,
  direction: 'up' | 'down',
  work: () => Promise<void>,
): Promise<void> {
  const db = kyselyOn(workspace);
  const nothing = async (): Promise<void> => {};
  // Its own lock is needless under ours, and releasing it would hide the error of a failed transaction.
  Object.assign(db.getExecutor().adapter, {
    acquireMigrationLock: nothing,
    releaseMigrationLock: nothing,
  });
  // It refuses a record with no file, which is what an older instance meets during a deployment.
  const known = (await readRecords(workspace)).map((record): [string, Migration] => [
    record.name,
    { up: nothing },
  ]);
  const migrations = Object.fromEntries([...known, [name, { up: work, down: work }]]);
  const migrator = new Migrator({
    db,
    provider: { getMigrations: async () => migrations },
    migrationTableName: TABLE,
    migrationLockTableName: `${TABLE}_lock`,
    allowUnorderedMigrations: true,
    disableTransactions: true,
  });
  const outcome = await (direction === 'up' ? migrator.migrateUp() : migrator.migrateDown());
  if ('error' in outcome) throw outcome.error;
}

/** The migrator would keep the one connection from the migration, so it gets it only by the statement. */
function kyselyOn({ dialect, engine }: Workspace): UntypedKysely {
  const connection: Connection = {
    run: (sql, parameters, shape) => runOnce(engine.source(), sql, parameters, shape),
    release() {},
  };
  const source = { acquire: () => connection };
  return createKysely({ dialect, timeout: engine.timeout, source: () => source });
}
