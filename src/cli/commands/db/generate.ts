import { relative } from 'node:path';
import { migrationsOf } from '../../../application/loading/database-files.ts';
import { draftEmpty } from '../../../orm/migrations/draft.ts';
import { generateMigration, writeDraft } from '../../../orm/migrations/generate.ts';
import { openProject } from '../../project.ts';
import { note, paint, print } from '../../terminal.ts';
import { modelsOf, withDatabase } from './with-database.ts';

interface Options {
  readonly config: string | undefined;
  readonly empty: boolean;
  readonly allowDataLoss: boolean;
}

export async function generate(
  name: string | undefined,
  { config, empty, allowDataLoss }: Options,
): Promise<void> {
  if (empty) {
    const draft = draftEmpty({ ...migrationsOf(await openProject(config)), name });
    writeDraft(draft);
    return announce(draft.file);
  }
  const generated = await withDatabase(config, async (database, project) =>
    generateMigration(database, await modelsOf(project), {
      ...migrationsOf(project),
      name,
      allowDataLoss,
    }),
  );
  if (!generated)
    return print('The database matches the models. For a migration of your own, pass --empty.');
  for (const warning of generated.warnings) note(`${paint('yellow', 'warning')} ${warning}.`);
  announce(generated.file);
}

function announce(file: string): void {
  print(`${paint('green', 'created')} ${relative('.', file)}`);
}
