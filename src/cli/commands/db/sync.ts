import { migrationsOf } from '../../../application/loading/database-files.ts';
import type { ModelClass } from '../../../orm/is-model.ts';
import { type SyncOptions, sync } from '../../../orm/migrations/sync.ts';
import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { didYouMean } from '../../../support/errors/suggest.ts';
import { note, paint, print } from '../../terminal.ts';
import { modelsOf, withDatabase } from './with-database.ts';

type Options = Omit<SyncOptions, 'only'> & { readonly config: string | undefined };

/** Only the SQL goes to standard output, so that it can be piped to a database's own client. */
export async function runSync(
  argument: string | undefined,
  { config, ...options }: Options,
): Promise<void> {
  const { name, sql, losses, warnings, copies, file } = await withDatabase(
    config,
    async (database, project) => {
      const models = await modelsOf(project);
      // In `db:sync --with-copy Post`, the last word is a model.
      const word =
        argument === undefined && typeof options.withCopy === 'string' ? options.withCopy : '';
      const isModel = /^\p{Lu}/u.test(word) || models.some((each) => word && each.name === word);
      const name = isModel ? word : argument;
      const result = await sync(database, models, {
        ...migrationsOf(project),
        ...options,
        withCopy: isModel || options.withCopy,
        only: name === undefined ? undefined : modelNamed(name, models),
      });
      return { ...result, name };
    },
  );
  if (!sql) return note(`The database matches ${name ?? 'the models'}.`);
  print(sql.trimEnd());
  for (const warning of [...losses, ...warnings]) note(`${paint('yellow', 'warning')} ${warning}.`);
  if (file) note(`The SQL is in ${file}.`);
  if (options.dryRun) return note('This was a dry run. Nothing has changed.');
  if (copies.length > 0) note(`The rows as they were are in ${copies.join(', ')}.`);
  note(`The database now matches ${name ?? 'the models'}.`);
}

function modelNamed(name: string, models: readonly ModelClass[]): ModelClass {
  const model = models.find((each) => each.name === name);
  if (model) return model;
  const names = models.map((each) => each.name);
  throw new NeuronError(
    'E_INVALID_MODEL',
    `app/models/ exports no model "${name}".${didYouMean(name, names)}`,
  );
}
