import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, NeuronError } from '../../support/errors/neuron-error.ts';
import type { Workspace } from './workspace.ts';

export interface LockOptions {
  /** Seconds to wait for another process that is migrating or seeding. The default is 600. */
  readonly lockTimeout?: number;
}

// Kysely's locks will not do: SQLite has none, MySQL's spans all databases of a server, and each
// is taken after the tables of records are made. All of these end with the process that holds them.
const POSTGRES_KEY = "hashtext('neuron_migrations')";
const MYSQL_KEY = "left(concat('neuron:', database()), 64)";
const SERVER_LOCKS = {
  postgres: [`pg_try_advisory_lock(${POSTGRES_KEY})`, `pg_advisory_unlock(${POSTGRES_KEY})`],
  mysql: [`get_lock(${MYSQL_KEY}, 0)`, `release_lock(${MYSQL_KEY})`],
} as const;

/** Runs `work` while no other process migrates, seeds or syncs this database. */
export async function withLock<T>(
  workspace: Workspace,
  { lockTimeout = 600 }: LockOptions,
  work: () => Promise<T>,
): Promise<T> {
  if (workspace.dialect === 'sqlite') return withWriteLock(workspace, lockTimeout, work);
  const [take, release] = SERVER_LOCKS[workspace.dialect];
  await keepTrying(lockTimeout, async () => {
    const [row] = await workspace.query<{ taken: unknown }>(`select ${take} as taken`);
    return Number(row?.taken) === 1 || undefined;
  });
  try {
    return await work();
  } finally {
    // This fails only if the connection is lost, and the lock with it.
    await workspace.query(`select ${release}`).catch(() => {});
  }
}

/** SQLite's lock is a transaction, in which each unit of the work is a savepoint. */
async function withWriteLock<T>(
  workspace: Workspace,
  seconds: number,
  work: () => Promise<T>,
): Promise<T> {
  const [setting] = await workspace.query<{ timeout: number }>('pragma busy_timeout');
  // SQLite's own wait would block the event loop.
  await workspace.query('pragma busy_timeout = 0');
  const begin = () =>
    workspace.engine.transactions.begin().catch((error: Error) => {
      if (!codeOf(error.cause ?? error)?.startsWith('SQLITE_BUSY')) throw error;
      return undefined;
    });
  const transaction = await keepTrying(seconds, begin).catch(async (error) => {
    await workspace.query(`pragma busy_timeout = ${setting?.timeout}`);
    throw error;
  });
  try {
    return await transaction.run(async () => {
      await workspace.query(`pragma busy_timeout = ${setting?.timeout}`);
      return work();
    });
  } finally {
    // The units before one that failed are kept, as on the other databases.
    await transaction.commit();
  }
}

/** Waiting inside PostgreSQL would deadlock with a holder's `create index concurrently`. */
async function keepTrying<T>(seconds: number, attempt: () => Promise<T | undefined>): Promise<T> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const result = await attempt();
    if (result !== undefined) return result;
    if (Date.now() >= deadline) {
      const message = `Another process has held the database's migration lock for ${seconds} s (lockTimeout). Wait for it to finish, or stop it.`;
      throw new NeuronError('E_MIGRATION_LOCKED', message);
    }
    await sleep(50);
  }
}
