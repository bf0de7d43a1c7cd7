import { didYouMean } from '../../support/errors/suggest.ts';
import { Database } from '../connection/database.ts';
import { invalidMigration } from './errors.ts';
import { importFile, listModules } from './files.ts';
import { withLock } from './lock.ts';
import type { RunOptions } from './runner.ts';
import { describeFailure } from './schema-lock.ts';
import { Workspace } from './workspace.ts';

export interface SeedOptions extends RunOptions {
  /** The names of the seeds to run, in place of all. */
  readonly only?: readonly string[];
}

export async function seed(database: Database, options: SeedOptions = {}): Promise<string[]> {
  const seeds = await loadSeeds(options);
  if (seeds.size === 0) return [];
  await Workspace.use(database, (workspace) =>
    withLock(workspace, options, async () => {
      const own = new Database(workspace.engine);
      for (const [name, run] of seeds) {
        await own
          .transaction(() => run(own))
          .catch((cause) => {
            throw describeFailure(`The seed ${name}`, cause, 'undone');
          });
        options.onProgress?.(name);
      }
    }),
  );
  return [...seeds.keys()];
}

type Seed = (database: Database) => unknown;

async function loadSeeds(options: SeedOptions): Promise<Map<string, Seed>> {
  const { folder = 'app/seeds' } = options;
  const files = listModules(folder);
  const seeds = new Map<string, Seed>();
  for (const name of options.only ?? files.keys()) {
    const file = files.get(name);
    if (!file)
      throw invalidMigration(`${folder} has no seed "${name}".${didYouMean(name, files.keys())}`);
    const { default: run } = await importFile(file, options);
    if (typeof run !== 'function')
      throw invalidMigration(`${file} must export a function as its default.`);
    seeds.set(name, (database) => run(database));
  }
  return seeds;
}
