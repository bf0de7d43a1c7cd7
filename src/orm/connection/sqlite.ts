import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type BetterSqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { type Connection, type Driver, type DriverOptions, importDriver } from './driver.ts';
import { Semaphore } from './semaphore.ts';
import { addDecimalFunctions } from './sqlite-decimals.ts';

interface Prepared {
  readonly statement: BetterSqlite.Statement<[readonly unknown[]], unknown[]>;
  /** Absent for a statement that gives no rows. */
  readonly columns: readonly string[] | undefined;
}

const NONE: never[] = [];

export async function openSqlite(file: string, { timeout }: DriverOptions): Promise<Driver> {
  const { default: Sqlite } = await importDriver('better-sqlite3', () => import('better-sqlite3'));
  if (file !== ':memory:') mkdirSync(dirname(file), { recursive: true });
  const sqlite = new Sqlite(file, { timeout: Math.ceil(timeout) });
  try {
    await switchToWal(sqlite, Date.now() + timeout);
    sqlite.pragma('foreign_keys = on');
    addDecimalFunctions(sqlite);
  } catch (error) {
    sqlite.close();
    throw error;
  }

  const prepared = new LRUCache<string, Prepared>({
    max: 500,
    maxSize: 500_000,
    sizeCalculation: (_, sql) => sql.length + 1,
  });
  const prepare = (sql: string): Prepared => {
    const statement = sqlite.prepare<[readonly unknown[]], unknown[]>(sql);
    const columns = statement.reader ? statement.raw().columns() : undefined;
    const entry = { statement, columns: columns?.map(({ name }) => name) };
    prepared.set(sql, entry);
    return entry;
  };

  const semaphore = new Semaphore(1, timeout);
  const connection: Connection = {
    run(sql, parameters, shape) {
      // Kysely's statements are prepared afresh, because a pragma takes effect at that moment.
      const own = shape === 'arrays' ? (prepared.get(sql) ?? prepare(sql)) : undefined;
      const statement = own?.statement ?? sqlite.prepare<[readonly unknown[]], unknown[]>(sql);
      if (own ? own.columns : statement.reader) {
        return { rows: statement.all(parameters), columns: own?.columns ?? NONE };
      }
      const { changes, lastInsertRowid } = statement.run(parameters);
      return { rows: [], columns: NONE, affected: changes, insertId: lastInsertRowid };
    },
    release(broken) {
      if (broken && sqlite.inTransaction) sqlite.exec('rollback');
      semaphore.release();
    },
  };
  return {
    acquire: () => semaphore.acquire()?.then(() => connection) ?? connection,
    close: async () => void sqlite.close(),
  };
}

/** The switch ignores the busy timeout, so processes that start together have to try again. */
async function switchToWal(sqlite: BetterSqlite.Database, deadline: number): Promise<void> {
  for (;;) {
    try {
      sqlite.pragma('journal_mode = wal');
      return;
    } catch (error) {
      if (!codeOf(error)?.startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error;
      await sleep(10);
    }
  }
}
