import { CompiledQuery } from 'kysely';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { DialectName } from '../columns/column.ts';
import type { Connection, Driver, DriverOptions, UntypedKysely } from './driver.ts';
import { noFreeConnection } from './semaphore.ts';

/** Told from the SQL that it writes, so that any dialect of the three families will do. */
export function dialectOf(kysely: UntypedKysely): DialectName {
  const { sql } = kysely.withoutPlugins().selectFrom('t').selectAll().where('c', '=', 1).compile();
  if (sql.includes('`')) return 'mysql';
  if (sql.endsWith('$1')) return 'postgres';
  if (sql.endsWith('?')) return 'sqlite';
  throw new NeuronError(
    'E_INVALID_SETTINGS',
    'Models need a Kysely for SQLite, PostgreSQL or MySQL.',
  );
}

/** Runs on the application's own Kysely, which stays open when the driver is closed. */
export function borrow(kysely: UntypedKysely, { timeout, onIdleError }: DriverOptions): Driver {
  return {
    acquire: () =>
      new Promise((resolve, reject) => {
        let state: 'waiting' | 'lent' | 'given up' = 'waiting';
        // Kysely itself would wait for ever.
        const timer = setTimeout(() => {
          state = 'given up';
          reject(noFreeConnection(timeout));
        }, timeout);
        const hold = async (bound: UntypedKysely): Promise<void> => {
          if (state === 'given up') return;
          clearTimeout(timer);
          state = 'lent';
          await new Promise<void>((release) => resolve(lease(bound, () => release())));
        };
        kysely
          .connection()
          .execute(hold)
          .catch((error) => (state === 'waiting' ? reject(error) : onIdleError(error)))
          .finally(() => clearTimeout(timer));
      }),
    close: async () => {},
  };
}

function lease(kysely: UntypedKysely, release: () => void): Connection {
  return {
    kysely,
    async run(sql, parameters, shape) {
      const query = CompiledQuery.raw(sql, [...parameters]);
      const { rows, numAffectedRows, insertId } = await kysely
        .withoutPlugins()
        .executeQuery<unknown[]>(query);
      return {
        rows: shape === 'arrays' ? rows.map(Object.values) : rows,
        columns: Object.keys(rows[0] ?? {}),
        affected: numAffectedRows === undefined ? undefined : Number(numAffectedRows),
        insertId,
      };
    },
    release(broken) {
      // A Kysely cannot be told to discard a connection, so leave at least no transaction on it.
      if (broken) kysely.executeQuery(CompiledQuery.raw('rollback')).then(release, release);
      else release();
    },
  };
}
