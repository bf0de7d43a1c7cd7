import type { Database } from '../connection/database.ts';
import type { RunOptions } from './runner.ts';
import type { SeedOptions } from './seeds.ts';

// The code is loaded on use, so that an application that does not migrate pays nothing for it.

export type { Schema } from './schema.ts';

/**
 * Runs the pending migrations and gives their names. Processes that call it together take turns.
 *
 * ```ts
 * await migrate(await connect('sqlite:app.db'), { folder: 'migrations' });
 * ```
 */
export async function migrate(database: Database, options?: RunOptions): Promise<string[]> {
  return (await import('./runner.ts')).migrate(database, options);
}

/** Runs the seeds in the order of their names, each in a transaction, and gives their names. */
export async function seed(database: Database, options?: SeedOptions): Promise<string[]> {
  return (await import('./seeds.ts')).seed(database, options);
}
