import type { DialectName } from '../columns/column.ts';
import { currentEngine, runWith } from '../connection/current.ts';
import { belongTo, type Database } from '../connection/database.ts';
import { type Connection, runOnce } from '../connection/driver.ts';
import { Engine } from '../connection/engine.ts';
import { Semaphore } from '../connection/semaphore.ts';
import type { Session } from './dialects/dialect.ts';
import { invalidMigration } from './errors.ts';

/**
 * One connection, held for a whole run, because locks, pragmas and temporary tables belong to a
 * connection. Models that a migration or seed uses run on it too.
 */
export class Workspace implements Session {
  readonly dialect: DialectName;
  readonly engine: Engine;

  private constructor(engine: Engine) {
    this.dialect = engine.dialect;
    this.engine = engine;
  }

  static async use<T>(database: Database, work: (workspace: Workspace) => Promise<T>): Promise<T> {
    const outer = database.scope(currentEngine);
    if (outer.transactions.current) {
      throw invalidMigration(
        'Migrations and seeds open transactions of their own, so they cannot run in one.',
      );
    }
    const held = await outer.source().acquire();
    const semaphore = new Semaphore(1, outer.timeout);
    let isBroken = false;
    let isOver = false;
    const lent: Connection = {
      run: (sql, parameters, shape) => held.run(sql, parameters, shape),
      release(broken = false) {
        isBroken ||= broken;
        semaphore.release();
      },
    };
    const acquire = async (): Promise<Connection> => {
      await semaphore.acquire();
      if (!isOver) return lent;
      // A listener that a seed set off may outlive the run.
      semaphore.release();
      return outer.source().acquire();
    };
    const { dialect, timeout, events, log, borrowed } = outer;
    const driver = { acquire, close: async () => {} };
    const engine = new Engine({ dialect, driver, timeout, events, log, borrowed });
    belongTo(engine, database);
    engine.hasReturning = outer.hasReturning;
    try {
      await held.liftTimeout?.();
      return await runWith(engine, () => work(new Workspace(engine)));
    } finally {
      await engine.transactions.close();
      await semaphore.acquire();
      isOver = true;
      semaphore.release();
      held.release(isBroken);
    }
  }

  async query<Row>(sql: string, parameters: readonly unknown[] = []): Promise<Row[]> {
    return (await runOnce(this.engine.source(), sql, parameters, 'objects')).rows as Row[];
  }

  async run(sql: string): Promise<void> {
    await this.query(sql);
  }
}
