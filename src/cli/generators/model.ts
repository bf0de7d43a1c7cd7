import { column, timestamps } from '../../orm/columns/builders.ts';
import type { Columns } from '../../orm/columns/column.ts';
import { definitionOf } from '../../orm/model/definition.ts';
import { model } from '../../orm/model/model.ts';
import { displayPath } from '../../support/errors/problems.ts';
import { plural, singular } from '../../support/text/inflection.ts';
import { columnSource, liveColumn, type OwnModel } from './columns.ts';
import { planFactory } from './factory.ts';
import { isAttachment } from './field-types.ts';
import type { Field } from './fields.ts';
import { importsOf } from './files/imports.ts';
import { render } from './files/template.ts';
import { planMigration } from './migration.ts';
import { cannotName, checkClassName, checkVariableName, type Name, parseName } from './names.ts';
import { type KnownModel, knownModels, type LinkedField, linkFields } from './references.ts';
import { refuse } from './refuse.ts';
import type { Target } from './target.ts';
import { tenantField } from './tenants.ts';

export interface PlannedModel extends KnownModel {
  readonly fields: readonly LinkedField[];
  /** It is not among the fields, because nobody types or sees it. */
  readonly tenant: LinkedField | undefined;
}

/** SQLite keeps the first kind to itself, and the second records the migrations. */
const RESERVED_TABLE = /^(?:sqlite_|neuron_migrations$)/;

/** `Posts` names the model `Post` too. */
export function parseModelName(typed: string): Name {
  const name = parseName(typed, 'a model').with((snake) => changeLastWord(snake, singular)).asClass;
  checkClassName(name, 'a model');
  checkVariableName(name, 'a model');
  const table = pluralOf(name).snake;
  if (RESERVED_TABLE.test(table)) cannotName(typed, 'a model', `the table ${table} is reserved`);
  return name;
}

export function pluralOf(name: Name): Name {
  return name.with((snake) => changeLastWord(snake, plural));
}

/** The model, the migration that creates its table, and a factory for tests. */
export async function planModel(
  target: Target,
  name: Name,
  typedFields: readonly Field[],
): Promise<PlannedModel> {
  const file = target.app('models', `${name.kebab}.ts`);
  const table = pluralOf(name).snake;
  const others = await modelsBeside(target, { name: name.pascal, file, table });
  const tenant = tenantField(others);
  const fields = linkFields(name, typedFields, others).filter(
    ({ property }) => property !== tenant?.property,
  );
  const { stored, options } = storageOf(fields, tenant);
  const own: OwnModel = { name: name.pascal, Class: () => Class };
  const live = Object.fromEntries(stored.map((field) => [field.property, liveColumn(field, own)]));
  const all: Columns = { id: column.id(), ...live, ...timestamps() };
  const Class = model(table, all, options);
  const planned = { name: name.pascal, file, definition: definitionOf(Class), fields, tenant };

  const relations = fields.flatMap(({ name: { camel }, parent }) =>
    parent ? { relation: camel, parent: parent === 'self' ? planned : parent } : [],
  );
  const hasFiles = fields.some(isAttachment);
  if (hasFiles) target.turnOn('files');
  const parents = stored.flatMap(({ parent }) => (typeof parent === 'object' ? parent : []));
  const columns = stored.flatMap((field) => columnSource(field, own, tenant ? '    ' : '  '));
  const values = {
    name,
    table,
    columns,
    options,
    relations,
    hasFiles,
    imports: importsOf(file, parents),
  };
  target.plan.create(file, render('single/model.ts', values));
  planMigration(target, Class);
  planFactory(target, planned, others);
  target.plan.notes.push(...fields.flatMap(noteOnReference));
  if (tenant) {
    target.plan.notes.push(
      `${name.pascal} belongs to tenants, as User does. To let them all share it, remove ${tenant.property} from the model and its migration.`,
    );
  }
  return planned;
}

/** In a model of tenants, a value is unique within each, so that none learns of another's. */
function storageOf(fields: readonly LinkedField[], tenant: LinkedField | undefined) {
  if (!tenant) return { stored: fields, options: undefined };
  const indexes = fields
    .filter(({ unique }) => unique)
    .map(({ property }) => ({ columns: [tenant.property, property], unique: true }));
  const stored = [tenant, ...fields.map((field) => ({ ...field, unique: false }))];
  return { stored, options: { tenant: tenant.property, indexes } };
}

/** The other models, none of which may have the name or the table of the new one. */
export async function modelsBeside(
  target: Target,
  own: { name: string; file: string; table: string },
): Promise<KnownModel[]> {
  const all = await knownModels(target);
  const others = all.filter(({ name, file }) => file !== own.file || name !== own.name);
  const rival = others.find(
    ({ name, definition }) => name === own.name || definition.table === own.table,
  );
  if (!rival) return others;
  return refuse(
    `${displayPath(rival.file)} has the model ${rival.name} of the table ${rival.definition.table} already.`,
  );
}

function noteOnReference({ type, name, property, parent }: LinkedField): string | string[] {
  if (type !== 'references' || parent === 'self' || parent?.name === name.pascal) return [];
  if (parent) return `There is no model ${name.pascal}, so ${name.camel} refers to ${parent.name}.`;
  return `There is no model ${name.pascal} yet, so ${property} is an optional number with no foreign key. Once there is, add .references(() => ${name.pascal}) to it and run db:migration:generate.`;
}

export function changeLastWord(snake: string, change: (word: string) => string): string {
  return snake.replace(/[^_]+$/, (word) => change(word) || word);
}
