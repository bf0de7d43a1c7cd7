import type { CustomTypesConfig, PoolClient, QueryArrayConfig } from 'pg';
import {
  type Connection,
  type Driver,
  type DriverOptions,
  importDriver,
  KEEP_ALIVE_MS,
} from './driver.ts';
import { isConnectionSpent } from './failures.ts';
import { listenOn } from './postgres-listener.ts';
import { LocalTimeout } from './postgres-timeout.ts';

/** What is known of a connection once it has been set up. */
interface Session {
  /** Milliseconds, if the timeout has to be set anew in each transaction. */
  readonly localTimeout: number | undefined;
  readonly hasTimeout: boolean;
}

export async function openPostgres(url: string, options: DriverOptions): Promise<Driver> {
  const { default: pg } = await importDriver('pg', () => import('pg'));
  const { builtins, getTypeParser } = pg.types;
  // pg reads days and bare timestamps in the process's time zone, and `count(*)` as text.
  const asText: ReadonlySet<number> = new Set([
    builtins.DATE,
    builtins.TIMESTAMP,
    builtins.JSON,
    builtins.JSONB,
  ]);
  const parseInstant = getTypeParser(builtins.TIMESTAMPTZ);
  const types = {
    getTypeParser(type: number) {
      if (type === builtins.INT8) return parseBigint;
      // pg gives null for what it cannot read. As text, the column can refuse it.
      if (type === builtins.TIMESTAMPTZ) return (text: string) => parseInstant(text) ?? text;
      return asText.has(type) ? String : getTypeParser(type);
    },
  } as CustomTypesConfig;

  const pool = new pg.Pool({
    connectionString: url,
    max: options.poolSize,
    connectionTimeoutMillis: options.timeout,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    allowExitOnIdle: true,
  });
  pool.on('error', options.onIdleError);
  // The pool listens only to idle clients. With no listener, one lost in a transaction would end
  // the process. Its holder learns of the loss from the next query.
  pool.on('connect', (client) => client.on('error', () => {}));

  const sessions = new WeakMap<PoolClient, Session>();
  return {
    async acquire() {
      const client = await pool.connect();
      try {
        const session = sessions.get(client) ?? (await setUp(client, options.statementTimeout));
        sessions.set(client, session);
        return lease(client, session, types);
      } catch (error) {
        client.release(true);
        throw error;
      }
    },
    listen: (channel, listener) => listenOn(() => new pg.Client(pool.options), channel, listener),
    close: () => pool.end(),
  };
}

async function setUp(client: PoolClient, timeout: number | undefined): Promise<Session> {
  // PgBouncer carries this setting from session to session, which it does for few others.
  await client.query('set datestyle = iso');
  if (!timeout) return { localTimeout: undefined, hasTimeout: false };
  // A pooler makes up the process id that it greets a client with.
  const { rows } = await client.query('select pg_backend_pid() as id');
  if (rows[0].id !== (client as { processID?: number }).processID)
    return { localTimeout: timeout, hasTimeout: false };
  await client.query(`set statement_timeout = ${timeout}`);
  return { localTimeout: undefined, hasTimeout: true };
}

function lease(client: PoolClient, session: Session, types: CustomTypesConfig): Connection {
  let isSpent = false;
  const query = (config: QueryArrayConfig | string) =>
    client.query(config as QueryArrayConfig).catch((error) => {
      // The server says goodbye before the socket closes, while the client looks healthy.
      isSpent ||= isConnectionSpent(error);
      throw error;
    });
  let timeout = session.localTimeout ? new LocalTimeout(session.localTimeout, query) : undefined;
  return {
    run(text, parameters, shape) {
      const reading = shape === 'arrays' ? { rowMode: 'array', types } : {};
      const config = { text, values: parameters, ...reading } as QueryArrayConfig;
      const run = async () => {
        const { rows = [], fields = [], rowCount, command } = await query(config);
        const affected = command === 'SELECT' ? undefined : (rowCount ?? undefined);
        return { rows, columns: fields.map(({ name }) => name), affected };
      };
      return timeout ? timeout.around(text, run) : run();
    },
    async liftTimeout() {
      timeout = undefined;
      if (!session.hasTimeout) return;
      isSpent = true;
      await query('reset statement_timeout');
    },
    release: (broken) => client.release(broken || isSpent),
  };
}

function parseBigint(text: string): number | bigint {
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
