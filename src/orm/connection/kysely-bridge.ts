import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  Kysely,
  MysqlDialect,
  PostgresDialect,
  type QueryResult,
  SqliteDialect,
  type TransactionSettings,
} from 'kysely';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { DialectName } from '../columns/column.ts';
import { type Connection, type ConnectionSource, runOnce, type UntypedKysely } from './driver.ts';
import { type BeginOptions, OpenTransaction } from './open-transaction.ts';

export interface BridgeHost {
  readonly dialect: DialectName;
  readonly timeout: number;
  /** The current transaction, or else the pool. */
  source(): ConnectionSource;
}

/** A Kysely on the models' connections, so that its queries join their transactions. */
export function createKysely(host: BridgeHost): UntypedKysely {
  // Only the driver would read these settings, and it is replaced.
  const stock: Dialect = new {
    sqlite: SqliteDialect,
    postgres: PostgresDialect,
    mysql: MysqlDialect,
  }[host.dialect]({} as never);
  return new Kysely({
    dialect: {
      createDriver: () => createDriver(host),
      createAdapter: () => stock.createAdapter(),
      createQueryCompiler: () => stock.createQueryCompiler(),
      createIntrospector: (kysely) => stock.createIntrospector(kysely),
    },
  });
}

export function beginOptions(
  { dialect, timeout }: BridgeHost,
  { isolationLevel, accessMode }: TransactionSettings = {},
): BeginOptions {
  // A plain `begin` fails at its first write, without waiting, if another process wrote meanwhile.
  if (dialect === 'sqlite') return { statements: ['begin immediate'], timeout };
  const modes = [isolationLevel && `isolation level ${isolationLevel}`, accessMode].filter(Boolean);
  const set = modes.length > 0 ? [`set transaction ${modes.join(', ')}`] : [];
  return { statements: dialect === 'mysql' ? [...set, 'begin'] : ['begin', ...set], timeout };
}

class Session implements DatabaseConnection {
  readonly base: ConnectionSource;
  readonly release: () => void;
  transaction: OpenTransaction | undefined;

  constructor(base: ConnectionSource, release: () => void) {
    this.base = base;
    this.release = release;
  }

  async executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    const source = this.transaction?.isOpen ? this.transaction : this.base;
    const { rows, affected, insertId } = await runOnce(source, sql, parameters, 'objects');
    return {
      rows: rows as R[],
      numAffectedRows: affected === undefined ? undefined : BigInt(affected),
      insertId: insertId === undefined ? undefined : BigInt(insertId),
    };
  }

  streamQuery(): never {
    throw new NeuronError('E_UNSUPPORTED', 'This Kysely cannot stream. Use batches() on a query.');
  }
}

/** Keeps one connection for as long as Kysely wants it. */
function pin(connection: Connection): Session {
  let isBroken = false;
  const pinned: Connection = {
    run: (sql, parameters, shape) => connection.run(sql, parameters, shape),
    release(broken = false) {
      isBroken ||= broken;
    },
  };
  return new Session({ acquire: () => pinned }, () => connection.release(isBroken));
}

function createDriver(host: BridgeHost): Driver {
  const savepointCommand = (command: string) => async (session: Session, name: string) => {
    const quote = host.dialect === 'mysql' ? '`' : '"';
    const sql = `${command} ${quote}${name.replaceAll(quote, quote + quote)}${quote}`;
    await runOnce(session.transaction ?? session.base, sql, [], 'objects');
  };
  return {
    async init() {},
    async destroy() {},
    async acquireConnection() {
      const source = host.source();
      if (source instanceof OpenTransaction) return new Session(source, () => {});
      return pin(await source.acquire());
    },
    releaseConnection: async (session: Session) => session.release(),
    async beginTransaction(session: Session, settings) {
      session.transaction = await OpenTransaction.begin(session.base, beginOptions(host, settings));
    },
    commitTransaction: async (session: Session) => session.transaction?.commit(),
    rollbackTransaction: async (session: Session) => session.transaction?.rollback(),
    savepoint: savepointCommand('savepoint'),
    rollbackToSavepoint: savepointCommand('rollback to savepoint'),
    releaseSavepoint: savepointCommand('release savepoint'),
  };
}
