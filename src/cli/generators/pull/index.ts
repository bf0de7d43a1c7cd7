import { basename } from 'node:path';
import { migrationsOf } from '../../../application/loading/database-files.ts';
import type { Database } from '../../../orm/connection/database.ts';
import { readBaseline } from '../../../orm/migrations/baseline.ts';
import { nextFile } from '../../../orm/migrations/draft.ts';
import { listModules } from '../../../orm/migrations/files.ts';
import { refusePending } from '../../../orm/migrations/generate.ts';
import { baselineSource } from '../../../orm/migrations/pulling/baseline-source.ts';
import { type PulledSchema, readSchema } from '../../../orm/migrations/pulling/read-schema.ts';
import { template, text } from '../../../orm/migrations/source/literals.ts';
import { Workspace } from '../../../orm/migrations/workspace.ts';
import { describeTables } from '../../../orm/schema/describe-tables.ts';
import { sqlTypeOf } from '../../../orm/schema/sql-types.ts';
import { readTextFile } from '../../../support/text/text-file.ts';
import { knownModels } from '../references.ts';
import { refuse } from '../refuse.ts';
import type { Target } from '../target.ts';
import { modelSource } from './model-source.ts';
import { nameModels, type PulledModel, referencesAmong } from './pulled-model.ts';

/** Of a scrypt hash. */
const HASH_LENGTH = 88;

/** Plans a model for each table that has none. Gives the name of the baseline, if one is needed. */
export async function planPull(target: Target, database: Database): Promise<string | undefined> {
  const { plan } = target;
  const schema = await Workspace.use(database, readSchema);
  plan.notes.push(...schema.notes);
  if (schema.tables.length === 0)
    refuse('The database has no tables. Point the "database" settings at the one to be adopted.');
  const known = plan.force ? [] : await knownModels(target);
  const pivots = describeTables(known.map(({ definition }) => definition.model)).filter(
    ({ isPivot }) => isPivot,
  );
  const tables = schema.tables.filter(({ name }) => !pivots.some((pivot) => pivot.name === name));
  const models = nameModels(tables, known, target.app('models'));
  const references = referencesAmong(models);
  for (const model of models.filter(({ exists }) => !exists)) {
    plan.create(model.file, modelSource(model, references, schema.dialect));
    plan.notes.push(...notesOn(model, schema));
  }
  return planBaseline(target, database, schema);
}

function notesOn({ name, table }: PulledModel, { dialect }: PulledSchema): string[] {
  const isKeyless = table.primaryKey.length === 0 && !table.isView;
  const narrow = table.columns.filter(
    (column) =>
      column.kind === 'password' &&
      Number(/\d+/.exec(sqlTypeOf(column, dialect))?.[0]) < HASH_LENGTH,
  );
  return [
    ...(isKeyless ? [`${table.name} has no key, so change the rows of ${name} with where().`] : []),
    ...narrow.map(
      (column) =>
        `${table.name}.${column.name} is too short for a new password. Take sqlType() from it in ${name}, and generate a migration.`,
    ),
  ];
}

/** It covers what no earlier migration makes. */
async function planBaseline(
  target: Target,
  database: Database,
  schema: PulledSchema,
): Promise<string | undefined> {
  const options = migrationsOf(target.project);
  const listed = await readBaseline(options);
  const earlier = [...listModules(target.app('migrations')).values()]
    .map((file) => readTextFile(file))
    .join('\n');
  const tables = schema.tables.filter(
    ({ name }) => !listed.has(name) && !earlier.includes(`createTable(${text(name)}`),
  );
  if (tables.length === 0) return undefined;
  await refusePending(database, options);
  const creations = schema.creations.filter(({ table, sql }) =>
    table === undefined
      ? sql.startsWith('set ') || !earlier.includes(template(sql))
      : tables.some(({ name }) => name === table),
  );
  const file = nextFile('baseline', options);
  target.plan.create(file, baselineSource({ ...schema, tables, creations }));
  return basename(file, '.ts');
}
