import type { CustomTypesConfig, QueryArrayConfig } from 'pg';
import { type Driver, type DriverOptions, importDriver, KEEP_ALIVE_MS } from './driver.ts';
import { isConnectionSpent } from './failures.ts';
import { listenOn } from './postgres-listener.ts';

export async function openPostgres(url: string, options: DriverOptions): Promise<Driver> {
  const { default: pg } = await importDriver('pg', () => import('pg'));
  const { builtins } = pg.types;
  // pg reads days and bare timestamps in the process's time zone, and `count(*)` as text.
  const asText: ReadonlySet<number> = new Set([
    builtins.DATE,
    builtins.TIMESTAMP,
    builtins.JSON,
    builtins.JSONB,
  ]);
  const types = {
    getTypeParser(type: number) {
      if (type === builtins.INT8) return parseBigint;
      return asText.has(type) ? String : pg.types.getTypeParser(type);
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

  return {
    async acquire() {
      const client = await pool.connect();
      let lost = false;
      return {
        async run(text, parameters, shape) {
          const reading = shape === 'arrays' ? { rowMode: 'array', types } : {};
          try {
            const query = { text, values: parameters, ...reading } as QueryArrayConfig;
            const { rows = [], fields = [], rowCount, command } = await client.query(query);
            const affected = command === 'SELECT' ? undefined : (rowCount ?? undefined);
            return { rows, columns: fields.map(({ name }) => name), affected };
          } catch (error) {
            // The server says goodbye before the socket closes, while the client looks healthy.
            lost ||= isConnectionSpent(error);
            throw error;
          }
        },
        release: (broken) => client.release(broken || lost),
      };
    },
    listen: (channel, listener) => listenOn(() => new pg.Client(pool.options), channel, listener),
    close: () => pool.end(),
  };
}

function parseBigint(text: string): number | bigint {
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
