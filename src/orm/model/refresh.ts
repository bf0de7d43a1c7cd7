import { ModelUpdated } from '../../events/database-events.ts';
import type { Encoded } from '../columns/codecs.ts';
import { currentEngine } from '../connection/current.ts';
import { ModelNotFound } from '../errors.ts';
import { blankState, narrow, type QueryState } from '../query/query-state.ts';
import { fetchModels, loadIncludes } from '../query/reading/fetch.ts';
import { incrementRows } from '../query/writing/write.ts';
import { withKeys } from '../relations/related.ts';
import { markStored, storedKey } from './changes.ts';
import { definitionOf } from './definition.ts';
import { emitAfterCommit } from './lifecycle.ts';
import { type AnyModel, currentValue, put, stateOf, storedValue } from './state.ts';

export async function reload(model: AnyModel): Promise<void> {
  const fresh = await readAgain(model);
  const state = stateOf(model);
  const { layout, row } = stateOf(fresh);
  Object.assign(state, { layout, row });
  for (const attribute of layout?.attributes ?? [])
    put(model, attribute, currentValue(fresh, attribute));
  await loadIncludes([model], state.includes);
}

/** The database adds, so no concurrent change is lost. The model then shows the sum. */
export async function increment(
  model: AnyModel,
  column: string,
  amount: unknown,
  sign: 1 | -1,
): Promise<void> {
  const engine = currentEngine();
  const definition = definitionOf(model.constructor);
  await incrementRows(ownRow(model), column, amount, sign);
  const fresh = stateOf(await readAgain(model));
  const changed = [definition.attribute(column), definition.updatedAt].filter(
    (each) => each !== undefined,
  );
  const values = new Map(changed.map((each) => [each, storedValue(fresh, each) as Encoded]));
  markStored(model, values, changed, engine);
  emitAfterCommit(ModelUpdated, model, engine);
}

function ownRow(model: AnyModel): QueryState {
  const definition = definitionOf(model.constructor);
  const hasKey = withKeys(definition.key, [storedKey(model, definition)]);
  return narrow({ ...blankState(definition), trashed: 'with' }, hasKey);
}

async function readAgain(model: AnyModel): Promise<AnyModel> {
  const [fresh] = await fetchModels(ownRow(model));
  if (fresh) return fresh;
  throw new ModelNotFound(definitionOf(model.constructor).name);
}
