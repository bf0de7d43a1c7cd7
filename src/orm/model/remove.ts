import { ModelDeleted } from '../../events/database-events.ts';
import { currentEngine } from '../connection/current.ts';
import type { Engine } from '../connection/engine.ts';
import { ModelNotFound, ReferenceViolation } from '../errors.ts';
import type { QueryState } from '../query/query-state.ts';
import { count, exists } from '../query/reading/aggregate.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { deleteRows, updateRows } from '../query/writing/write.ts';
import { type Link, linksOf } from '../relations/link.ts';
import { clearPivot } from '../relations/pivots/pairs.ts';
import { relatedTo } from '../relations/related.ts';
import { chunks } from '../sql/limits.ts';
import { tenantFor } from '../tenants/tenant-rows.ts';
import { markStored } from './changes.ts';
import { type Definition, definitionOf } from './definition.ts';
import { keysAtOnce, rowIdentity, rowsOf } from './key.ts';
import { emitAfterCommit, hooksOf } from './lifecycle.ts';
import { type AnyModel, stateOf } from './state.ts';

interface Removal {
  readonly engine: Engine;
  /** Removes the rows even if the model has soft deletes. */
  readonly force: boolean;
  /** The rows that are being destroyed, so that a cycle ends. Absent for a plain delete. */
  readonly seen?: Set<string>;
}

export async function deleteModel(model: AnyModel, force: boolean): Promise<void> {
  const engine = currentEngine();
  const work = () => remove([model], definitionOf(model.constructor), { engine, force });
  await (hooksOf(model).afterDelete ? engine.transactions.run(work) : work());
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
    for (const model of models) await hooksOf(model).beforeDelete?.();
    for (const link of links) await applyDependent(link, models, { ...removal, force });
    await erase(models, definition, { engine, force });
    for (const model of models) {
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

async function checkRestriction(link: Link, owners: AnyModel[]): Promise<void> {
  if (link.dependent !== 'restrict' || !(await exists(relatedTo(link, owners)))) return;
  throw new ReferenceViolation(
    `This ${link.source.name} cannot be deleted while it has ${link.name}.`,
  );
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

async function erase(
  models: AnyModel[],
  definition: Definition,
  { engine, force }: Removal,
): Promise<void> {
  const { deletedAt, updatedAt } = definition;
  const rows = rowsOf(models, definition);
  if (force || !deletedAt) {
    await deleteRows(rows, true);
    for (const state of models.map(stateOf)) {
      const { layout } = state;
      state.layout = undefined;
      engine.transactions.current?.onRollback.push(() => Object.assign(state, { layout }));
    }
    return;
  }
  const now = new Date();
  const stamps = updatedAt ? [deletedAt, updatedAt] : [deletedAt];
  await updateRows(rows, Object.fromEntries(stamps.map(({ property }) => [property, now])));
  const written = new Map(stamps.map((stamp) => [stamp, now]));
  for (const model of models) markStored(model, written, stamps, engine);
}
