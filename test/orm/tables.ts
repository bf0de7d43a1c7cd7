import { afterAll, beforeAll, beforeEach } from 'vitest';
import type { DialectName } from '../../src/orm/columns/column.ts';
import type { Database } from '../../src/orm/index.ts';
import type { ModelClass } from '../../src/orm/is-model.ts';
import { sync } from '../../src/orm/migrations/sync.ts';
import { emptyTables } from '../../src/orm/schema/empty-tables.ts';
import { createDatabase, open } from '../helpers/databases.ts';

/** One database for a suite, with the tables of these models, empty before each test. */
export function useTables(dialect: DialectName, models: ModelClass[]) {
  let drop: () => Promise<void>;
  const context = {
    database: undefined as unknown as Database,
    url: '',
    /** The statements that `work` sends. */
    async statements(work: () => Promise<unknown>) {
      const seen: string[] = [];
      const stop = context.database.onQuery(({ sql }) => seen.push(sql));
      await work().finally(stop);
      return seen;
    },
  };
  beforeAll(async () => {
    ({ url: context.url, drop } = await createDatabase(dialect));
    context.database = await open(context.url);
    await sync(context.database, models);
  });
  beforeEach(() => emptyTables(context.database));
  afterAll(async () => {
    await context.database.close();
    await drop();
  });
  return context;
}

/** What `work` throws or rejects with. */
export async function failure(work: () => unknown): Promise<any> {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}
