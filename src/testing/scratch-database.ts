import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { migrationsOf } from '../application/loading/database-files.ts';
import type { Project } from '../application/project.ts';
import { addressOf } from '../orm/connection/address.ts';
import type { Database } from '../orm/connection/database.ts';
import { isModelClass } from '../orm/is-model.ts';
import { migrate } from '../orm/migrations/index.ts';
import { connect } from '../orm/open-database.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';

export interface ScratchDatabase {
  readonly url: string;
  drop(): Promise<void>;
}

/**
 * A database that did not exist before, so that no URL, however mistaken, lets a test at real data:
 * a SQLite file in `folder`, or a new database on the server of `serverUrl`.
 */
export async function createScratchDatabase(
  folder: string,
  serverUrl: string | undefined,
): Promise<ScratchDatabase> {
  if (!serverUrl) return { url: `sqlite:${join(folder, 'test.db')}`, drop: async () => {} };
  const { dialect, location } = addressOf({ url: serverUrl }, folder);
  if (dialect === 'sqlite') {
    const message =
      'TEST_DATABASE_URL names a PostgreSQL or MySQL server. For SQLite, leave it unset: each test gets a file of its own.';
    throw new NeuronError('E_TEST', message);
  }
  const name = `neuron_test_${randomBytes(8).toString('hex')}`;
  const url = new URL(location);
  url.pathname = `/${name}`;
  // The drivers would let these win over the path.
  for (const key of ['database', 'db']) url.searchParams.delete(key);

  const { sql } = await import('kysely');
  const onServer = (statement: string): Promise<void> =>
    using(serverUrl, ({ kysely }) => sql.raw(statement).execute(kysely));
  await onServer(`create database ${name}`);
  const force = dialect === 'postgres' ? ' with (force)' : '';
  return { url: url.href, drop: () => onServer(`drop database ${name}${force}`) };
}

/** From the migrations; an application that has none gets the tables that its models describe. */
export async function createSchema(url: string, project: Project): Promise<void> {
  const { code, plugins } = project;
  const classes = (await code.classes('models')).all().map(({ Class }): unknown => Class);
  const models = classes.filter(isModelClass);
  if (models.length === 0 && plugins.migrations.size === 0) return;
  await using(url, async (database) => {
    await migrate(database, migrationsOf(project));
    if (models.length === 0 || code.files('migrations').length > 0) return;
    const { sync } = await import('../orm/migrations/sync.ts');
    await sync(database, models);
  });
}

async function using(url: string, work: (database: Database) => Promise<unknown>): Promise<void> {
  const database = await connect(url);
  try {
    await work(database);
  } finally {
    await database.close();
  }
}
