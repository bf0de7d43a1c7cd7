import { sql } from 'kysely';
import { expect, it, onTestFinished } from 'vitest';
import { column, connect, model, transaction } from '../../src/orm/index.ts';
import { Workspace } from '../../src/orm/migrations/workspace.ts';
import { openDatabase } from '../../src/orm/open-database.ts';
import { describeEachServer } from '../helpers/databases.ts';
import { PGBOUNCER, startPgBouncer } from '../helpers/pgbouncer.ts';
import { failure, useTables } from './tables.ts';

class Entry extends model('entries', { id: column.id() }) {}

const CANCELLED = { code: 'E_STATEMENT_TIMEOUT', status: 503 };

describeEachServer('database.statement_timeout', (dialect) => {
  const tables = useTables(dialect, [Entry]);
  const sleep = dialect === 'mysql' ? 'sleep(50) = 0' : 'pg_sleep(50) is null';
  const READ_LIMIT = `select ${dialect === 'mysql' ? '@@max_statement_time' : "current_setting('statement_timeout')"} as value`;
  const limitOn = async ({ kysely }: any) =>
    Number.parseFloat((await sql.raw<any>(READ_LIMIT).execute(kysely)).rows[0].value);

  async function checkTimeout(url: string) {
    await Entry.create({});
    const settings = { url, statement_timeout: 1, pool_size: 2 };
    const database = await openDatabase(settings, { basePath: '.' });
    onTestFinished(() => database.close());
    const failures = await Promise.all([
      failure(() => Entry.whereRaw(sleep).get()),
      failure(() => transaction(() => Entry.create({}).then(() => Entry.whereRaw(sleep).get()))),
    ]);
    expect(failures).toMatchObject([CANCELLED, CANCELLED]);
    expect(await Entry.count()).toBe(1);
    expect(await Workspace.use(database, ({ engine }) => limitOn(engine))).toBe(0);
    expect(await Promise.all([limitOn(database), limitOn(database)])).toEqual([1, 1]);
    return database;
  }

  it('cancels a statement, in a transaction too, but not in a migration', async () => {
    await checkTimeout(tables.url);
  });

  if (dialect === 'postgres') {
    it.skipIf(!PGBOUNCER)('holds behind PgBouncer, and reaches no other client', async () => {
      const url = await startPgBouncer(tables.url);
      const database = await checkTimeout(url);
      const options = { isolationLevel: 'serializable' } as const;
      expect(await transaction(() => limitOn(database), options)).toBe(1);
      await sql`vacuum entries`.execute(database.kysely);

      const other = await connect(url);
      onTestFinished(() => other.close());
      expect(await limitOn(other)).toBe(0);
    });
  }
});
