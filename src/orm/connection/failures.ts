import { codeOf, messageOf } from '../../support/errors/neuron-error.ts';

/** What the three drivers' errors mean. PostgreSQL's codes are SQLSTATEs. */
const CODES = {
  unique: /^(?:SQLITE_CONSTRAINT_(?:UNIQUE|PRIMARYKEY)|23505|ER_DUP_ENTRY)$/,
  reference:
    /^(?:SQLITE_CONSTRAINT_FOREIGNKEY|23503|23001|ER_(?:NO_REFERENCED_ROW|ROW_IS_REFERENCED).*)$/,
  value:
    /^(?:SQLITE_CONSTRAINT_(?:NOTNULL|CHECK)|22...|23502|23514|54000|ER_(?:BAD_NULL_ERROR|DATA_TOO_LONG|(?:WARN_)?DATA_OUT_OF_RANGE|TRUNCATED_WRONG_VALUE.*|CHECK_CONSTRAINT_VIOLATED))$/,
  lost: /^(?:E(?:CONN(?:REFUSED|RESET|ABORTED)|PIPE|TIMEDOUT|(?:HOST|NET)(?:UNREACH|DOWN)|NOTFOUND|AI_AGAIN)|57P0.|08...|PROTOCOL_CONNECTION_LOST|ER_SERVER_SHUTDOWN)$/,
  busy: /^(?:53300|55P03|ER_(?:CON_COUNT_ERROR|TOO_MANY_USER_CONNECTIONS|LOCK_WAIT_TIMEOUT))$/,
  conflict: /^(?:SQLITE_BUSY.*|40001|40P01|ER_LOCK_DEADLOCK|ER_CHECKREAD)$/,
  cancelled: /^(?:57014|ER_QUERY_TIMEOUT)$/,
  readOnly:
    /^(?:25006|ER_OPTION_PREVENTS_STATEMENT|ER_READ_ONLY_MODE|ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION)$/,
  ungrouped: /^(?:42803|42P10|ER_WRONG_FIELD_WITH_GROUP|ER_FIELD_IN_ORDER_NOT_SELECT)$/,
  /** After these, the database may have rolled back by itself, and would commit what follows. */
  rolledBack: /^(?:SQLITE_(?:FULL|IOERR.*|NOMEM|INTERRUPT)|ER_LOCK_DEADLOCK|ER_CHECKREAD)$/,
};

// mysql2 knows MariaDB's own errors only by number.
const MARIADB_CONNECTION_KILLED = 1927;
const MARIADB_STATEMENT_TIMEOUT = 1969;
const MARIADB_CHECK_FAILED = 4025;

function has(error: unknown, meaning: keyof typeof CODES): boolean {
  return CODES[meaning].test(codeOf(error) ?? '');
}

function detailsOf(error: unknown): { errno?: number; fatal?: boolean } {
  return Object(error);
}

export function isUniqueViolation(error: unknown): boolean {
  return has(error, 'unique');
}

export function isReferenceViolation(error: unknown): boolean {
  // SQLite reports `on delete restrict` as a trigger.
  return has(error, 'reference') || messageOf(error) === 'FOREIGN KEY constraint failed';
}

export function isRefusedValue(error: unknown): boolean {
  return has(error, 'value') || detailsOf(error).errno === MARIADB_CHECK_FAILED;
}

export function isUnknownColumn(error: unknown): boolean {
  return (
    /^(?:42703|ER_BAD_FIELD_ERROR)$/.test(codeOf(error) ?? '') ||
    /^no such column/.test(messageOf(error))
  );
}

export function isUnknownTable(error: unknown): boolean {
  return (
    /^(?:42P01|ER_NO_SUCH_TABLE)$/.test(codeOf(error) ?? '') ||
    /^no such table/.test(messageOf(error))
  );
}

export function isUngroupedColumn(error: unknown): boolean {
  return has(error, 'ungrouped');
}

function isConnectionLost(error: unknown): boolean {
  const { errno, fatal } = detailsOf(error);
  if (fatal || errno === MARIADB_CONNECTION_KILLED || has(error, 'lost')) return true;
  // pg gives these no code.
  return /^(?:Connection terminated|Client has encountered a connection error|timeout exceeded when)/.test(
    messageOf(error),
  );
}

/** After a failover, a connection to the old primary lives on, but could never write again. */
export function isConnectionSpent(error: unknown): boolean {
  return isConnectionLost(error) || has(error, 'readOnly');
}

export function isUnavailable(error: unknown): boolean {
  return isConnectionSpent(error) || has(error, 'busy') || has(error, 'conflict');
}

export function isCancelled(error: unknown): boolean {
  return has(error, 'cancelled') || detailsOf(error).errno === MARIADB_STATEMENT_TIMEOUT;
}

/** Whether a transaction lost to another, by this error or by one that caused it. */
export function isWorthRetrying(error: unknown, depth = 10): boolean {
  if (!(error instanceof Error) || depth === 0) return false;
  return has(error, 'conflict') || isWorthRetrying(error.cause, depth - 1);
}

export function endsTransaction(error: unknown): boolean {
  return has(error, 'rolledBack');
}
