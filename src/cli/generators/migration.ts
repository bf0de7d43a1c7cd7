import type { ModelClass } from '../../orm/is-model.ts';
import { draftTables } from '../../orm/migrations/draft.ts';
import { listModules } from '../../orm/migrations/files.ts';
import { describeTables } from '../../orm/schema/describe-tables.ts';
import { kebabCase } from '../../support/text/naming.ts';
import { readTextFile } from '../../support/text/text-file.ts';
import type { Target } from './target.ts';

/** A migration may have run somewhere, so not even `--force` rewrites one. */
export function planMigration(target: Target, Model: ModelClass): void {
  const { plan } = target;
  const folder = target.app('migrations');
  const tables = describeTables([Model]);
  const table = tables[0]?.name ?? '';
  const { file, source } = draftTables(tables, { folder });
  const earlier = [...listModules(folder)].find(
    ([name, path]) =>
      name.endsWith(`-create-${kebabCase(table)}`) ||
      readTextFile(path).includes(`createTable('${table}'`),
  )?.[1];
  plan.ensure(earlier ?? file, source);
  plan.nextCommands.push('npx neuron db:migrate');
  if (earlier && readTextFile(earlier) !== source) {
    plan.notes.push(`A migration creates ${table} already, so what differs needs a new one.`);
    plan.nextCommands.push('npx neuron db:migration:generate', 'npx neuron db:migrate');
  }
}
