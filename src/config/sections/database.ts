import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

type Adapter = 'sqlite' | 'postgres' | 'mysql';

/** Every spelling of an adapter, as a setting or as the scheme of a URL. */
export const ADAPTERS: ReadonlyMap<string, Adapter> = new Map([
  ['sqlite', 'sqlite'],
  ['sqlite3', 'sqlite'],
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['pgsql', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
]);

export const databaseSection = {
  url: setting.string(
    'sqlite:storage/app.db, postgres://… or mysql://…. It takes the place of the next six keys.',
    { secret: true },
  ),
  adapter: setting.custom(
    'sqlite, postgres or mysql. Without a host, sqlite; with one, port 3306 means mysql and 5432 postgres.',
    { enum: [...ADAPTERS.keys()] },
    parseAdapter,
  ),
  host: setting.string('The database server.'),
  port: setting.integer('Its port. By default, the usual one of the adapter.', { max: 65535 }),
  name: setting.string('The database. For SQLite, its file: storage/app.db by default.'),
  username: setting.string('The user to connect as.'),
  password: setting.string('The password of that user.', { secret: true }),
  pool_size: setting.integer('The most connections that one process opens to a server.', {
    default: 10,
    min: 1,
  }),
  timeout: setting.number('Seconds to wait for a connection, or for a turn at a SQLite file.', {
    default: 10,
    min: 0.001,
    max: 86_400,
  }),
  statement_timeout: setting.number(
    'Seconds after which PostgreSQL or MySQL cancels a statement. Migrations and seeds have no limit.',
    { min: 0.001, max: 86_400 },
  ),
  slow_query: setting.number('Seconds from which a statement is logged as slow.', { min: 0 }),
};

export type DatabaseSettings = ValuesOf<typeof databaseSection>;

function parseAdapter(node: YamlNode): Adapter {
  const adapter = ADAPTERS.get(textOf(node).trim().toLowerCase());
  return adapter ?? refuse('must be one of sqlite, postgres, mysql');
}
