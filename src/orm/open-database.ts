import type { Kysely } from 'kysely';
import { type DatabaseSettings, databaseSection } from '../config/sections/database.ts';
import { DatabaseConnected } from '../events/database-events.ts';
import { codeOf, messageOf, NeuronError } from '../support/errors/neuron-error.ts';
import { type EventSink, NO_EVENTS } from '../support/event-sink.ts';
import { type Address, addressOf } from './connection/address.ts';
import { register } from './connection/current.ts';
import { Database } from './connection/database.ts';
import type { Driver, DriverOptions, UntypedKysely } from './connection/driver.ts';
import type { EngineOptions } from './connection/engine.ts';
import { slowQueryLog } from './connection/observed.ts';

export interface OpenOptions<Tables> {
  readonly basePath: string;
  readonly log?: EngineOptions['log'];
  readonly events?: EventSink;
  readonly models?: EngineOptions['models'];
  /** Used in place of the settings. */
  readonly kysely?: Kysely<Tables>;
}

/**
 * Opens a database outside an application, and makes it the one that models use.
 *
 * ```ts
 * const database = await connect('sqlite:storage/app.db');
 * ```
 */
export function connect<Tables>(urlOrKysely: string | Kysely<Tables>): Promise<Database> {
  const basePath = process.cwd();
  // An unset variable must not open the default SQLite file.
  return typeof urlOrKysely === 'object' && urlOrKysely !== null
    ? openDatabase({}, { basePath, kysely: urlOrKysely })
    : openDatabase({ url: urlOrKysely ?? '' }, { basePath });
}

/** Kysely and the driver are loaded here, so that an application with no models pays for neither. */
export async function openDatabase<Tables>(
  settings: Partial<DatabaseSettings>,
  { basePath, log = console, events = NO_EVENTS, models, kysely }: OpenOptions<Tables>,
): Promise<Database> {
  const borrowed = kysely as UntypedKysely | undefined;
  const address = borrowed ? await addressOfKysely(borrowed) : addressOf(settings, basePath);
  const { dialect } = address;
  const timeout = (settings.timeout ?? databaseSection.timeout.default) * 1000;
  const options: DriverOptions = {
    poolSize: settings.pool_size ?? databaseSection.pool_size.default,
    timeout,
    statementTimeout: settings.statement_timeout && Math.ceil(settings.statement_timeout * 1000),
    onIdleError: (error) => log.warn(`A database connection was lost: ${messageOf(error)}`),
  };
  const { Engine } = await import('./connection/engine.ts');

  let driver: Driver | undefined;
  try {
    driver = borrowed
      ? (await import('./connection/borrowed.ts')).borrow(borrowed, options)
      : await openDriver(address, options);
    const engine = new Engine({ dialect, driver, timeout, events, log, borrowed, models });
    await engine.detectCapabilities();
    if (settings.slow_query !== undefined)
      engine.observers.add(slowQueryLog(settings.slow_query * 1000, log));
    register(engine);
    if (events.wants(DatabaseConnected)) void events.emit(new DatabaseConnected(dialect));
    return new Database(engine);
  } catch (cause) {
    await driver?.close();
    if (cause instanceof NeuronError) throw cause;
    const message = `Cannot open the database ${address.label}: ${messageOf(cause) || codeOf(cause)}`;
    throw new NeuronError('E_DATABASE_UNAVAILABLE', message, { cause });
  }
}

async function addressOfKysely(kysely: UntypedKysely): Promise<Address> {
  const { dialectOf } = await import('./connection/borrowed.ts');
  return { dialect: dialectOf(kysely), location: '', label: 'of the given Kysely' };
}

async function openDriver({ dialect, location }: Address, options: DriverOptions): Promise<Driver> {
  switch (dialect) {
    case 'sqlite':
      return (await import('./connection/sqlite.ts')).openSqlite(location, options);
    case 'postgres':
      return (await import('./connection/postgres.ts')).openPostgres(location, options);
    case 'mysql':
      return (await import('./connection/mysql.ts')).openMysql(location, options);
  }
}
