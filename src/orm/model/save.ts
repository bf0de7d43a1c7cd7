import { ModelCreated, ModelUpdated } from '../../events/database-events.ts';
import { currentEngine } from '../connection/current.ts';
import type { Engine } from '../connection/engine.ts';
import { ModelNotFound } from '../errors.ts';
import { deletedAtOf } from '../query/writing/write.ts';
import { allOf, Bound } from '../sql/statement.ts';
import { tenantFor } from '../tenants/tenant-rows.ts';
import { recoverFields } from './assign.ts';
import type { Attribute } from './attribute.ts';
import {
  type Changes,
  changedAttributes,
  encodeAll,
  hashPasswords,
  markStored,
} from './changes.ts';
import { type Definition, definitionOf } from './definition.ts';
import { filledColumns, respell } from './filled-columns.ts';
import { insert } from './insert.ts';
import { isRowOf } from './key.ts';
import { emitAfterCommit, hooksOf } from './lifecycle.ts';
import { readBack, renewRelations } from './read-back.ts';
import { writeWithResources } from './resources.ts';
import { type AnyModel, stateOf } from './state.ts';
import { inTurn } from './turns.ts';
import { checkVersion, expectedVersion, hasVersion } from './version.ts';

export async function save(model: AnyModel): Promise<void> {
  const engine = currentEngine();
  recoverFields(model);
  await inTurn([model], async () => {
    await hashPasswords(model);
    // A hook that throws must take the write with it.
    if (hooksOf(model).afterSave) await engine.transactions.run(() => saveOne(model, engine));
    else await saveOne(model, engine);
  });
}

/** In order, and all or none. New models of one class that have no hooks share their inserts. */
export async function saveMany(models: readonly AnyModel[]): Promise<void> {
  if (models.length === 0) return;
  const engine = currentEngine();
  for (const model of models) recoverFields(model);
  await Promise.all(models.filter((model) => stateOf(model).passwords).map(hashPasswords));
  const saveAll = async (): Promise<void> => {
    for (const [first, ...others] of groupInserts(new Set(models))) {
      if (others.length === 0) await saveOne(first, engine);
      else await create([first, ...others], definitionOf(first.constructor), engine);
    }
  };
  await inTurn(models, () => engine.transactions.run(saveAll));
}

/** Takes the model out of the trash, if it is there, and leaves its other changes unsaved. */
export function restore(model: AnyModel): Promise<void> {
  const engine = currentEngine();
  const definition = definitionOf(model.constructor);
  const deletedAt = deletedAtOf(definition);
  return inTurn([model], async () => {
    const isFound = await readBack([model], [deletedAt], definition, engine);
    if (isFound && model[deletedAt.property] === null) return;
    await update(model, new Map([[deletedAt, null]]), [deletedAt], engine);
    emitAfterCommit(ModelUpdated, model, engine);
  });
}

async function saveOne(model: AnyModel, engine: Engine): Promise<void> {
  const hooks = hooksOf(model);
  if (hooks.beforeSave) {
    await hooks.beforeSave();
    await hashPasswords(model);
  }
  const definition = definitionOf(model.constructor);
  const created = !stateOf(model).layout;
  const changed = changedAttributes(model);
  if (created) {
    await create([model], definition, engine);
  } else {
    if (changed.length === 0) return;
    const write = () => update(model, encodeAll(model, changed), [], engine);
    const kept = definition.kept.filter((each) => changed.includes(each));
    await (kept.length > 0 ? writeWithResources([model], kept, engine, write) : write());
    emitAfterCommit(ModelUpdated, model, engine);
  }
  await hooks.afterSave?.({ created, changed: changed.map(({ property }) => property) });
}

async function create(models: AnyModel[], definition: Definition, engine: Engine): Promise<void> {
  const tenant = tenantFor(definition);
  if (definition.tenant) for (const model of models) model[definition.tenant.property] ??= tenant;
  const { kept } = definition;
  const write = () => insert(models, definition, engine);
  await (kept.length > 0 ? writeWithResources(models, kept, engine, write) : write());
  for (const model of models) {
    if (stateOf(model).includes.length > 0) await renewRelations(model, definition.attributes);
    emitAfterCommit(ModelCreated, model, engine);
  }
}

async function update(
  model: AnyModel,
  changes: Changes,
  chosen: Attribute[],
  engine: Engine,
): Promise<void> {
  const definition = definitionOf(model.constructor);
  const { table, updatedAt, version } = definition;
  const expected = expectedVersion(model, definition);
  const filled = await filledColumns(definition, engine);
  const { generated, volatile, rounded } = filled;
  for (const attribute of generated)
    if (changes.has(attribute)) throw attribute.invalid('is generated, and cannot be set.');
  if (updatedAt && !changes.has(updatedAt)) {
    changes.set(updatedAt, new Date());
    chosen.push(updatedAt);
  }
  if (version) {
    changes.set(version, Number(expected) + 1);
    chosen.push(version);
  }
  respell(changes, filled);
  const set = [...changes].map(([{ name }, value]) => [name, new Bound(value)] as const);
  const where = allOf([isRowOf(model, definition), hasVersion(definition, expected)]);
  const { affected } = await engine.runner.run({ update: table, set, where }, definition);
  if (affected === 0) {
    await checkVersion(model, definition);
    throw new ModelNotFound(definition.name);
  }
  markStored(model, changes, chosen, engine);
  const uncertain = [...volatile, ...rounded.filter((each) => changes.has(each))];
  if (uncertain.length > 0) await readBack([model], uncertain, definition, engine);
  if (stateOf(model).includes.length > 0) await renewRelations(model, [...changes.keys()]);
}

function groupInserts(models: Iterable<AnyModel>): [AnyModel, ...AnyModel[]][] {
  const groups: [AnyModel, ...AnyModel[]][] = [];
  for (const model of models) {
    const group = groups.at(-1);
    if (group && canShareInsert(group[0], model)) group.push(model);
    else groups.push([model]);
  }
  return groups;
}

function canShareInsert(a: AnyModel, b: AnyModel): boolean {
  const { beforeSave, afterSave } = hooksOf(a);
  if (a.constructor !== b.constructor || beforeSave || afterSave) return false;
  return !stateOf(a).layout && !stateOf(b).layout;
}
