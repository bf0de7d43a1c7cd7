import { ModelDeleted } from '../../events/database-events.ts';
import { phrased } from '../../support/wording.ts';
import { currentEngine } from '../connection/current.ts';
import type { Engine } from '../connection/engine.ts';
import { ModelNotFound, ReferenceViolation } from '../errors.ts';
import { narrow, type QueryState } from '../query/query-state.ts';
import { count, exists } from '../query/reading/aggregate.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { deletedAtOf, deleteRows, updateRows } from '../query/writing/write.ts';
import { type Link, linksOf } from '../relations/link.ts';
import { clearPivot } from '../relations/pivots/pairs.ts';
import { relatedTo } from '../relations/related.ts';
import { chunks } from '../sql/limits.ts';
import { tenantFor } from '../tenants/tenant-rows.ts';
import { markStored } from './changes.ts';
import { type Definition, definitionOf } from './definition.ts';
import { filledColumns } from './filled-columns.ts';
import { keysAtOnce, rowIdentity, rowsOf } from './key.ts';
import { emitAfterCommit, hooksOf } from './lifecycle.ts';
import { readBack } from './read-back.ts';
import { eraseWithResources } from './resources.ts';
import { type AnyModel, stateOf, storedValue } from './state.ts';
import { inTurn } from './turns.ts';
import { advanceVersion, checkVersion, expectedVersion, hasVersion } from './version.ts';

interface Removal {
  readonly engine: Engine;
  /** Removes the rows even if the model has soft deletes. */
  readonly force: boolean;
  /** The rows that are being destroyed, so that a cycle ends. Absent for a plain delete. */
  readonly seen?: Set<string>;
}

/** One model, with its dependents or without. A second call finds nothing left to do. */
export function removeModel(
  model: AnyModel,
  how: 'delete' | 'destroy',
  force: boolean,
): Promise<void> {
  const engine = currentEngine();
  const definition = definitionOf(model.constructor);
  const seen = how === 'destroy' ? new Set<string>() : undefined;
  const work = () => remove([model], definition, { engine, force, seen });
  return inTurn([model], async () => {
    const { isDeleted, layout } = stateOf(model);
    if (isDeleted && !layout) return;
    await (seen || hooksOf(model).afterDelete ? engine.transactions.run(work) : work());
  });
}

/** Deletes the models that `find` gives, with their dependents, all or none. Gives their number. */
export async function destroyModels(
  definition: Definition,
  find: () => Promise<AnyModel[]>,
  force: boolean,
): Promise<number> {
  const engine = currentEngine();
  return engine.transactions.run(async () => {
    const models = await find();
    await remove(models, definition, { engine, force, seen: new Set() });
    return models.length;
  });
}

async function remove(all: AnyModel[], definition: Definition, removal: Removal): Promise<void> {
  const { engine, seen } = removal;
  const force = removal.force || !definition.deletedAt;
  const unseen = all.filter((model) => {
    const id = rowIdentity(model, definition);
    return !seen?.has(id) && (seen?.add(id) ?? true);
  });
  for (const models of chunks(unseen, keysAtOnce(definition))) {
    await checkTenant(models, definition);
    // Restrictions come first, before any hook has done what a rollback cannot undo.
    const links = seen ? linksOf(definition) : [];
    for (const link of links) await checkRestriction(link, models);
    const living = force ? models : await notInTrash(models, definition, engine);
    for (const model of living) await hooksOf(model).beforeDelete?.();
    for (const link of links) await applyDependent(link, models, { ...removal, force });
    await erase(living, definition, { engine, force });
    for (const model of living) {
      emitAfterCommit(ModelDeleted, model, engine);
      await hooksOf(model).afterDelete?.();
    }
  }
}

/** Another tenant's row would stay, but its hooks would run and its dependents go. */
async function checkTenant(models: AnyModel[], definition: Definition): Promise<void> {
  if (tenantFor(definition) === undefined) return;
  const own = await count(rowsOf(models, definition));
  if (own < models.length) throw new ModelNotFound(definition.name);
}

async function notInTrash(
  models: AnyModel[],
  definition: Definition,
  engine: Engine,
): Promise<AnyModel[]> {
  const deletedAt = deletedAtOf(definition);
  const isTrashed = (model: AnyModel) => Boolean(storedValue(stateOf(model), deletedAt));
  // Another model of the same row may have restored it.
  await readBack(models.filter(isTrashed), [deletedAt], definition, engine);
  return models.filter((model) => !isTrashed(model));
}

async function checkRestriction(link: Link, owners: AnyModel[]): Promise<void> {
  if (link.dependent !== 'restrict' || !(await exists(relatedTo(link, owners)))) return;
  const [model, relation] = [link.source.name, link.name];
  const error = new ReferenceViolation(`This ${model} cannot be deleted while it has ${relation}.`);
  throw phrased(error, 'errors.restricted', { model, relation });
}

async function applyDependent(link: Link, owners: AnyModel[], removal: Removal): Promise<void> {
  const { dependent, pivot } = link;
  const { force } = removal;
  // The rows at the far end of a pivot belong to others too. Only the pairs go.
  if (pivot) {
    if (force || dependent) await clearPivot(link, pivot, owners);
    return;
  }
  if (!dependent || dependent === 'restrict') return;
  // A row that is really gone cannot be referred to, not even from the trash.
  const related: QueryState = { ...relatedTo(link, owners), trashed: force ? 'with' : 'without' };
  if (dependent === 'destroy') await remove(await fetchModels(related), link.target, removal);
  else if (dependent === 'deleteAll') await deleteRows(related, force);
  else await updateRows(related, unlinked(link));
}

function unlinked({ targetKey, targetMark }: Link): object {
  const type = targetMark?.attribute;
  return { [targetKey.property]: null, ...(type?.spec.nullable && { [type.property]: null }) };
}

async function erase(models: AnyModel[], definition: Definition, removal: Removal): Promise<void> {
  const { engine, force } = removal;
  const [first, second] = models;
  if (!first) return;
  // Several come only from a query that was made a moment ago.
  const isCurrent = second ? undefined : hasVersion(definition, expectedVersion(first, definition));
  const rows = narrow(rowsOf(models, definition), () => isCurrent);
  const affected = await (force ? purge(rows, engine) : trash(models, rows, engine));
  if (affected === 0) await checkVersion(first, definition);
  for (const state of force ? models.map(stateOf) : []) {
    const { layout } = state;
    Object.assign(state, { layout: undefined, isDeleted: true });
    engine.transactions.current?.onRollback.push(() => Object.assign(state, { layout }));
  }
}

function purge(rows: QueryState, engine: Engine): Promise<number> {
  const work = () => deleteRows(rows, true);
  return rows.definition.kept.length > 0 ? eraseWithResources(rows, engine, work) : work();
}

async function trash(models: AnyModel[], rows: QueryState, engine: Engine): Promise<number> {
  const { definition } = rows;
  const stamps = [definition.deletedAt, definition.updatedAt].filter((each) => each !== undefined);
  const now = new Date();
  const values = Object.fromEntries(stamps.map(({ property }) => [property, now]));
  const affected = await updateRows({ ...rows, trashed: 'without' }, values);
  const { volatile, rounded } = await filledColumns(definition, engine);
  if (affected < models.length || stamps.some((stamp) => rounded.includes(stamp))) {
    await readBack(models, [...stamps, ...volatile], definition, engine);
  } else {
    const written = new Map(stamps.map((stamp) => [stamp, now]));
    for (const model of models) markStored(model, written, stamps, engine);
    await readBack(models, volatile, definition, engine);
  }
  for (const model of affected > 0 ? models : []) advanceVersion(model, definition, engine);
  return affected;
}
