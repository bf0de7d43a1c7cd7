import { seedsOf } from '../../../application/loading/database-files.ts';
import { seed } from '../../../orm/migrations/seeds.ts';
import { paint, print } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';

interface Options {
  readonly config: string | undefined;
  readonly lockTimeout: number | undefined;
}

/** Seeds are the application's code, so they run with its initializers and listeners. */
export async function runSeeds(
  names: readonly string[],
  { config, lockTimeout }: Options,
): Promise<void> {
  const seeded = await withApplication(config, ({ app, project }) =>
    seed(app.database, {
      ...seedsOf(project),
      only: names.length > 0 ? names : undefined,
      lockTimeout,
      onProgress: (name) => print(`${paint('green', 'seeded')} ${name}`),
    }),
  );
  if (seeded.length === 0) print('There are no seeds in app/seeds/.');
}
