import type { Logger } from '../../support/logging/logger.ts';
import type { Connection } from './driver.ts';

export interface ExecutedQuery {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** In milliseconds. */
  readonly duration: number;
}

export type Observer = (query: ExecutedQuery) => void;

const MAX_LOGGED_SQL = 2000;

/** The same connection, which reports each statement when it ends, well or not. */
export function observed(connection: Connection, report: Observer): Connection {
  return {
    ...connection,
    async run(sql, parameters, shape) {
      const start = performance.now();
      try {
        return await connection.run(sql, parameters, shape);
      } finally {
        report({ sql, parameters, duration: performance.now() - start });
      }
    },
  };
}

/** The values are left out, because they may be private. */
export function slowQueryLog(milliseconds: number, log: Pick<Logger, 'warn'>): Observer {
  return ({ sql, duration }) => {
    if (duration < milliseconds) return;
    const details = { sql: sql.slice(0, MAX_LOGGED_SQL), duration: Math.round(duration) };
    log.warn(details, `A query took ${details.duration} ms (database.slow_query).`);
  };
}
