import { sql } from 'kysely';
import { afterAll, beforeAll } from 'vitest';
import type { DialectName } from '../../src/orm/columns/column.ts';
import type { Database } from '../../src/orm/index.ts';
import { createDatabase, open } from '../helpers/databases.ts';

type Script = string | Partial<Record<DialectName, string>>;

/** One database for a suite, whose tests make their tables by hand, as other software would. */
export function useHandMadeTables(dialect: DialectName) {
  let drop: () => Promise<void>;
  const context = {
    database: undefined as unknown as Database,
    url: '',
    /** Runs the statements for this dialect, and gives the rows of the last. */
    async run(...scripts: Script[]): Promise<any[]> {
      let rows: unknown[] = [];
      for (const script of scripts) {
        const text = typeof script === 'string' ? script : script[dialect];
        if (text) ({ rows } = await sql.raw(text).execute(context.database.kysely));
      }
      return rows;
    },
  };
  beforeAll(async () => {
    ({ url: context.url, drop } = await createDatabase(dialect));
    context.database = await open(context.url);
  });
  afterAll(async () => {
    await context.database.close();
    await drop();
  });
  return context;
}

/** A key that counts up, in each database's words. */
export const COUNTED = {
  sqlite: 'integer primary key',
  postgres: 'serial primary key',
  mysql: 'int primary key auto_increment',
};
