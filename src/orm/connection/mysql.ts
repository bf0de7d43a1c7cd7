import type { FieldPacket, PoolConnection, ResultSetHeader } from 'mysql2/promise';
import {
  type Connection,
  type Driver,
  type DriverOptions,
  importDriver,
  KEEP_ALIVE_MS,
  type Result,
} from './driver.ts';
import { isConnectionSpent } from './failures.ts';
import { withTls } from './mysql-tls.ts';
import { Semaphore } from './semaphore.ts';

// Outside strict mode, MySQL cuts a value that does not fit and says nothing.
const SESSION = `set time_zone = '+00:00', sql_mode = concat_ws(',', nullif(@@sql_mode, ''), 'STRICT_ALL_TABLES')`;

/** Each server reads only the comment that is meant for it. MySQL's limit covers only selects. */
function timeoutSetting(milliseconds: number | 'default'): string {
  const seconds = milliseconds === 'default' ? milliseconds : milliseconds / 1000;
  return `/*M! max_statement_time = ${seconds} */ /*!50708 max_execution_time = ${milliseconds} */`;
}

export async function openMysql(uri: string, options: DriverOptions): Promise<Driver> {
  const { createPool } = await importDriver('mysql2', () => import('mysql2/promise'));
  const { statementTimeout } = options;
  const session = statementTimeout ? `${SESSION}, ${timeoutSetting(statementTimeout)}` : SESSION;
  const pool = createPool({
    ...withTls(uri),
    keepAliveInitialDelay: KEEP_ALIVE_MS,
    connectionLimit: options.poolSize,
    connectTimeout: options.timeout,
    dateStrings: true,
    jsonStrings: true,
    supportBigNumbers: true,
    timezone: 'Z',
    // The default is 16,000 for each connection, of the 16,382 that a whole server allows.
    maxPreparedStatements: 100,
  });
  pool.pool.on('connection', (connection) => {
    connection.on('error', options.onIdleError);
    connection.query(session, (error) => error && options.onIdleError(error));
  });

  // The pool's own queue would wait for ever.
  const semaphore = new Semaphore(options.poolSize, options.timeout);
  return {
    async acquire() {
      await semaphore.acquire();
      try {
        return lease(await pool.getConnection(), semaphore, Boolean(statementTimeout));
      } catch (error) {
        semaphore.release();
        throw error;
      }
    },
    close: () => pool.end(),
  };
}

function lease(connection: PoolConnection, semaphore: Semaphore, hasTimeout: boolean): Connection {
  let isSpent = false;
  return {
    async run(sql, parameters, shape) {
      const query = { sql, rowsAsArray: shape === 'arrays' };
      try {
        // `query` would write the values into the SQL; `execute` binds them.
        const [outcome, fields] = await (parameters.length > 0
          ? connection.execute(query, parameters as string[])
          : connection.query(query));
        if (parameters.length > 1024) connection.unprepare(query);
        return toResult(outcome as unknown[][] | ResultSetHeader, fields);
      } catch (error) {
        isSpent ||= isConnectionSpent(error);
        throw error;
      }
    },
    async liftTimeout() {
      if (!hasTimeout) return;
      isSpent = true;
      await connection.query(`set ${timeoutSetting('default')}`);
    },
    release(broken) {
      if (broken || isSpent) connection.destroy();
      else connection.release();
      semaphore.release();
    },
  };
}

function toResult(outcome: unknown[][] | ResultSetHeader, fields: FieldPacket[] = []): Result {
  if (Array.isArray(outcome)) return { rows: outcome, columns: fields.map(({ name }) => name) };
  const { affectedRows, insertId } = outcome;
  return { rows: [], columns: [], affected: affectedRows, insertId: insertId || undefined };
}
