import type { Dialect, Session } from './dialect.ts';
import { mysqlDialect } from './mysql.ts';
import { postgresDialect } from './postgres.ts';
import { sqliteDialect } from './sqlite.ts';

const DIALECTS = { sqlite: sqliteDialect, postgres: postgresDialect, mysql: mysqlDialect };

export function dialectOf(session: Session): Dialect {
  return DIALECTS[session.dialect](session);
}
