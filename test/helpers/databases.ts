import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import {
  Kysely,
  type KyselyPlugin,
  MysqlDialect,
  PostgresDialect,
  SqliteDialect,
  sql,
} from 'kysely';
import { createPool } from 'mysql2';
import pg from 'pg';
import { describe, onTestFinished } from 'vitest';
import type { DialectName } from '../../src/orm/columns/column.ts';
import { addressOf } from '../../src/orm/connection/address.ts';
import { connect } from '../../src/orm/index.ts';

const SERVERS = { postgres: process.env.TEST_POSTGRES_URL, mysql: process.env.TEST_MYSQL_URL };

type Suite = (dialect: DialectName) => void;

/** Declares a suite for SQLite and for each server. */
export function describeEachDatabase(title: string, suite: Suite) {
  describe(`${title} on sqlite`, () => suite('sqlite'));
  describeEachServer(title, suite);
}

/** The suite of a server is skipped unless its URL is given. */
export function describeEachServer(title: string, suite: Suite) {
  for (const dialect of ['postgres', 'mysql'] as const) {
    describe.skipIf(!SERVERS[dialect])(`${title} on ${dialect}`, () => suite(dialect));
  }
}

/** An empty database that nothing else uses. */
export async function createDatabase(dialect: DialectName) {
  if (dialect === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'neuron-'));
    const drop = async () => rmSync(folder, { recursive: true, force: true });
    return { url: `sqlite:${join(folder, 'test.db')}`, drop };
  }
  const server = SERVERS[dialect]!;
  const name = `neuron_${randomBytes(6).toString('hex')}`;
  await administer(server, `create database ${name}`);
  const url = new URL(server);
  url.pathname = name;
  const force = dialect === 'postgres' ? ' with (force)' : '';
  return { url: url.href, drop: () => administer(server, `drop database ${name}${force}`) };
}

/** While `isBorrowed` is set, `open` runs the models on a Kysely with its driver's defaults. */
export const mode = { isBorrowed: false };

export function ownKysely(url: string, plugins: KyselyPlugin[] = []) {
  const dialects = {
    sqlite: () => new SqliteDialect({ database: new Sqlite(url.slice('sqlite:'.length)) }),
    postgres: () =>
      new PostgresDialect({ pool: new pg.Pool({ connectionString: url }).on('error', () => {}) }),
    mysql: () => new MysqlDialect({ pool: createPool(url) as any }),
  };
  return new Kysely<any>({ dialect: dialects[addressOf({ url }, '.').dialect](), plugins });
}

export async function open(url: string) {
  if (!mode.isBorrowed) return connect(url);
  const kysely = ownKysely(url);
  const database = await connect(kysely);
  const close = database.close.bind(database);
  return Object.assign(database, { close: () => close().then(() => kysely.destroy()) });
}

/** An empty database, open and the default, which is dropped after the current test. */
export async function freshDatabase(dialect: DialectName) {
  const { url, drop } = await createDatabase(dialect);
  const database = await open(url);
  onTestFinished(async () => {
    await database.close();
    await drop();
  });
  return { database, url };
}

async function administer(url: string, statement: string) {
  const database = await connect(url);
  try {
    await sql.raw(statement).execute(database.kysely);
  } finally {
    await database.close();
  }
}
