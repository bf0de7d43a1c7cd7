import { messageOf, type NeuronError } from '../../support/errors/neuron-error.ts';
import type { Database } from '../connection/database.ts';
import { keepingReferences } from './dialects/sqlite/orphans.ts';
import { migrationFailed } from './errors.ts';
import { type LockOptions, withLock } from './lock.ts';
import { Workspace } from './workspace.ts';

/** Takes the lock and readies the connection for changes to the schema. */
export function withSchemaLock<T>(
  database: Database,
  options: LockOptions,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  return Workspace.use(database, async (workspace) => {
    const locked = () => withLock(workspace, options, () => work(workspace));
    if (workspace.dialect !== 'sqlite') return locked();
    // A rebuild needs foreign keys off, and they cannot be switched inside a transaction.
    const [setting] = await workspace.query<{ foreign_keys: number }>('pragma foreign_keys');
    await workspace.query('pragma foreign_keys = off');
    try {
      return await locked();
    } finally {
      await workspace.query('pragma legacy_alter_table = off');
      await workspace.query(`pragma foreign_keys = ${setting?.foreign_keys}`);
    }
  });
}

/** All or nothing, except on MySQL, which commits at each change to the schema. */
export function atomically<T>(workspace: Workspace, work: () => Promise<T>): Promise<T> {
  if (workspace.dialect === 'mysql') return work();
  const { transactions } = workspace.engine;
  if (workspace.dialect === 'postgres') return transactions.run(work);
  return transactions.run(() => keepingReferences(workspace, work));
}

/** The error for work that has failed, with what became of the part that ran. */
export function describeFailure(
  subject: string,
  cause: unknown,
  outcome: 'undone' | 'mysql' | 'no transaction',
): NeuronError {
  const mend =
    'so the statements that ran before the failure remain. Undo them by hand before you try again.';
  const consequence = {
    undone: 'Nothing of it was kept.',
    mysql: `MySQL cannot roll back changes to a schema, ${mend}`,
    'no transaction': `It runs outside a transaction, ${mend}`,
  }[outcome];
  return migrationFailed(`${subject} failed: ${messageOf(cause)}\n${consequence}`, cause);
}
