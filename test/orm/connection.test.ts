import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';
import { CamelCasePlugin, sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { addressOf } from '../../src/orm/connection/address.ts';
import { beginTransaction, column, connect, model, transaction } from '../../src/orm/index.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { openDatabase } from '../../src/orm/open-database.ts';
import {
  createDatabase,
  describeEachDatabase,
  freshDatabase,
  ownKysely,
} from '../helpers/databases.ts';
import { freePort, projectRoot } from '../helpers/machine.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { failure } from './tables.ts';

class Counter extends model('counters', { id: column.id(), value: column.integer().default(0) }) {}

/** Runs a module in a process of its own, and gives what it printed. */
async function runScript(source: string, ...flags: string[]) {
  const args = [...flags, '--input-type=module', '-e', source];
  return (await promisify(execFile)(process.execPath, args, { cwd: projectRoot })).stdout.trim();
}

/** A flag under which these packages seem not to be installed. */
function without(...packages: string[]) {
  const module = (source: string) => `data:text/javascript,${encodeURIComponent(source)}`;
  const hook = `export const resolve = (name, context, next) =>
    next(${JSON.stringify(packages)}.includes(name) ? 'not-installed' : name, context);`;
  return `--import=${module(`import { register } from 'node:module'; register(${JSON.stringify(module(hook))});`)}`;
}

describe('settings', () => {
  it.each([
    [{}, '/app/storage/app.db'],
    [{ adapter: 'sqlite', name: 'a b.db' }, '/app/a b.db'],
    [{ url: 'sqlite:///var/a.db' }, '/var/a.db'],
    [{ url: 'sqlite::memory:' }, ':memory:'],
    [{ host: 'h', port: 3306, name: 'd', username: 'u' }, 'mysql://u:@h:3306/d'],
    [{ host: 'h', port: 5432, name: 'd', username: 'u' }, 'postgres://u:@h:5432/d'],
    [{ port: 3306, name: ':memory:' }, ':memory:'],
    [{ url: 'postgres://u:p@/d?host=/run/pg' }, 'postgres://u:p@localhost/d?host=/run/pg'],
    [{ url: 'mysql://u@/d?host=/run/my' }, 'mysql://u@localhost/d?socketPath=%2Frun%2Fmy'],
    [{ url: 'mariadb://u@h/d', host: 'ignored' }, 'mysql://u@h/d'],
    [
      { adapter: 'postgres', host: '::1', port: 1, name: 'd', username: 'u', password: 'p@/#' },
      'postgres://u:p%40%2F%23@[::1]:1/d',
    ],
  ] as const)('%j points at %s', (settings, location) => {
    expect(addressOf(settings, '/app').location).toBe(location);
  });

  it.each([
    [{ host: 'db' }, 'database.adapter is not'],
    [{ adapter: 'mysql' }, 'database.name is needed'],
    [{ adapter: 'mysql', name: 'd', host: 'db:3306' }, 'with no port'],
    [{ url: 'oracle://db' }, 'must start with'],
    [{ url: 'postgres://u:p/w@db/d' }, 'Percent-encode'],
  ] as const)('%j is refused', (settings, message) => {
    expect(() => addressOf(settings, '/app')).toThrow(message);
  });

  it.each(['postgres', 'mysql'])(
    'names a %s server that is down, but not the password',
    async (scheme) => {
      const error = await failure(async () =>
        connect(`${scheme}://me:s3cret@127.0.0.1:${await freePort()}/app`),
      );
      expect(error.code).toBe('E_DATABASE_UNAVAILABLE');
      expect(error.message).toMatch(/127\.0\.0\.1:\d+\/app: .*ECONNREFUSED/);
      expect(error.message).not.toContain('s3cret');
    },
  );

  it('refuses an unset URL, and a query with no database', async () => {
    await expect(connect(undefined as any)).rejects.toThrow('must start with');
    expect((await failure(() => Counter.all())).code).toBe('E_NO_DATABASE');
  });

  it('declares models without Kysely, Fastify or a driver', async () => {
    const source = `import { model, column } from 'neuron-mvc/orm';
      console.log(new (model('a', { id: column.id(), b: column.text() }))({ b: 'ok' }).b);`;
    expect(await runScript(source, without('kysely', 'fastify', 'better-sqlite3', 'pg'))).toBe(
      'ok',
    );
  });

  it('names the driver to install', async () => {
    const source = `import { connect } from 'neuron-mvc/orm';
      await connect('sqlite::memory:').catch((error) => console.log(error.code, error.message));`;
    expect(await runScript(source, without('better-sqlite3'))).toMatch(
      /^E_MISSING_DRIVER .*npm install better-sqlite3$/,
    );
  });
});

describe('SQLite', () => {
  it('is the default, in a new folder, with WAL, foreign keys and a busy timeout', async () => {
    const basePath = tempFolder();
    const database = await openDatabase({}, { basePath });
    onTestFinished(() => database.close());
    const pragmas = sql`select * from pragma_journal_mode, pragma_foreign_keys, pragma_busy_timeout`;
    expect((await pragmas.execute(database.kysely)).rows).toEqual([
      { journal_mode: 'wal', foreign_keys: 1, timeout: 10_000 },
    ]);
    expect(existsSync(join(basePath, 'storage/app.db'))).toBe(true);
  });

  it('prepares a statement once', async () => {
    await sync((await freshDatabase('sqlite')).database, [Counter]);
    const prepare = vi.spyOn(Sqlite.prototype, 'prepare');
    onTestFinished(() => prepare.mockRestore());
    for (const id of [1, 2, 3]) await Counter.where('id', id).get();
    expect(prepare).toHaveBeenCalledOnce();
  });

  it('lets processes take turns at one file', async () => {
    const { database, url } = await freshDatabase('sqlite');
    await sync(database, [Counter]);
    await Counter.createMany([{}, {}]);
    const source = `import { column, connect, model, transaction } from 'neuron-mvc/orm';
      import { setTimeout } from 'node:timers/promises';
      const Counter = model('counters', { id: column.id(), value: column.integer() });
      await connect(${JSON.stringify(url)});
      const arrived = await (await Counter.find(2)).increment('value');
      while ((await arrived.reload()).value < 2) await setTimeout(2);
      for (let turn = 0; turn < 40; turn++) {
        await transaction(async () => {
          const counter = await Counter.find(1);
          await setTimeout(1);
          await counter.update({ value: counter.value + 1 });
        });
      }`;
    await Promise.all([runScript(source), runScript(source)]);
    expect((await Counter.findOrFail(1)).value).toBe(80);
  });
});

describe('several databases', () => {
  it('uses the newest, unless a scope or a transaction chooses', async () => {
    const { database: older } = await freshDatabase('sqlite');
    const { database: newer } = await freshDatabase('sqlite');
    for (const database of [older, newer]) await sync(database, [Counter]);
    await Promise.all([
      Counter.create({ value: 2 }),
      older.scope(() => Counter.create({ value: 1 })),
    ]);
    const seen = await older.transaction(async () => [
      await Counter.sum('value'),
      await newer.scope(() => Counter.sum('value')),
    ]);
    expect(seen).toEqual([1, 2]);
    await newer.close();
    expect(await Counter.sum('value')).toBe(1);
    await expect(newer.ping()).rejects.toThrow('has been closed');
  });
});

describeEachDatabase('a connection', (dialect) => {
  it('tells of its opening, its transactions and what they commit', async () => {
    const { url, drop } = await createDatabase(dialect);
    const unheard = await connect(url);
    await sync(unheard, [Counter]).finally(() => unheard.close());
    const heard: unknown[] = [];
    const emit = async (event: any) =>
      void heard.push([event.constructor.name, event.dialect ?? event.committed ?? event.source]);
    const database = await openDatabase(
      { url },
      { basePath: '.', events: { wants: () => true, emit } },
    );
    onTestFinished(() => database.close().then(drop));
    const counter = await transaction(() => transaction(() => Counter.create({})));
    await transaction(() => counter.delete().then(() => Promise.reject())).catch(() => {});
    await counter.update({ value: 1 });
    await counter.delete();
    expect(heard).toEqual([
      ['DatabaseConnected', dialect],
      ['BeforeTransaction', undefined],
      ['AfterTransaction', true],
      ['ModelCreated', Counter],
      ['BeforeTransaction', undefined],
      ['AfterTransaction', false],
      ['ModelUpdated', Counter],
      ['ModelDeleted', Counter],
    ]);
  });

  it('stops waiting for a connection that is never given back, and still closes', async () => {
    const { url, drop } = await createDatabase(dialect);
    const database = await openDatabase({ url, pool_size: 1, timeout: 1.5 }, { basePath: '.' });
    onTestFinished(drop);
    await beginTransaction();
    expect(await failure(() => Counter.all())).toMatchObject({
      message: expect.stringMatching(
        dialect === 'sqlite' ? /outside run\(\).*beginTransaction/ : /./,
      ),
      code: 'E_DATABASE_UNAVAILABLE',
      status: 503,
    });
    await database.close();
  });

  it('logs a slow statement without its values', async () => {
    const { url } = await freshDatabase(dialect);
    const log = { warn: vi.fn(), error: vi.fn() };
    for (const slow_query of [3600, 0]) {
      const database = await openDatabase({ url, slow_query }, { basePath: '.', log });
      await sql`select ${'secret'} as a`.execute(database.kysely).finally(() => database.close());
    }
    expect(log.warn.mock.calls).toEqual([
      [
        { sql: expect.stringMatching(/^select (\?|\$1) as a$/), duration: expect.any(Number) },
        expect.stringMatching(/^A query took \d+ ms/),
      ],
    ]);
  });

  it("runs on the application's own Kysely, with exact values and shared transactions", async () => {
    const Exact = model('exact', {
      id: column.id(),
      bigNumber: column.bigint(),
      day: column.date(),
      at: column.datetime(),
      json: column.json(),
      price: column.decimal().unique(),
    });
    const { url, drop } = await createDatabase(dialect);
    const kysely = ownKysely(url, [new CamelCasePlugin()]);
    vi.stubEnv('TZ', 'America/New_York');
    onTestFinished(async () => {
      vi.unstubAllEnvs();
      await kysely.destroy().then(drop);
    });
    const database = await connect(kysely);
    expect([database.dialect, database.kysely === kysely]).toEqual([dialect, true]);
    await sync(database, [Exact]);

    const values = {
      bigNumber: 2n ** 53n + 1n,
      day: '1975-05-11',
      at: new Date('2024-03-10T02:30:00.123Z'),
      json: '1',
      price: '19.90',
    };
    await Exact.create(values);
    expect(await Exact.where(values).paginate()).toMatchObject({ total: 1, collection: [values] });
    expect((await failure(() => Exact.create(values))).column).toBe('price');
    await Exact.query().increment('price', '0.10');
    expect(await Exact.sum('price')).toBe('20.00');
    const undone = transaction(async () => {
      await database.kysely.deleteFrom('exact').execute();
      throw new Error(`${await Exact.count()} left`);
    });
    await expect(undone).rejects.toThrow('0 left');
    await database.close();
    expect(await kysely.selectFrom('exact').select('id').execute()).toHaveLength(1);
  });
});
