import { ModelUpdated } from '../../events/database-events.ts';
import { currentEngine } from '../connection/current.ts';
import { ModelNotFound } from '../errors.ts';
import type { QueryState } from '../query/query-state.ts';
import { fetchModels, loadIncludes } from '../query/reading/fetch.ts';
import { incrementRows } from '../query/writing/write.ts';
import { definitionOf } from './definition.ts';
import { filledColumns } from './filled-columns.ts';
import { rowsOf } from './key.ts';
import { emitAfterCommit } from './lifecycle.ts';
import { readBack, renewRelations } from './read-back.ts';
import { type AnyModel, currentValue, put, stateOf } from './state.ts';
import { inTurn } from './turns.ts';
import { advanceVersion } from './version.ts';

export async function reload(model: AnyModel): Promise<void> {
  const fresh = await inTurn([model], () => readAgain(model));
  const state = stateOf(model);
  const { layout, row } = stateOf(fresh);
  Object.assign(state, { layout, row });
  for (const attribute of layout?.attributes ?? [])
    put(model, attribute, currentValue(fresh, attribute));
  await loadIncludes([model], state.includes);
}

/** The database adds, so no concurrent change is lost. The model then shows the sum. */
export function increment(
  model: AnyModel,
  column: string,
  amount: unknown,
  sign: 1 | -1,
): Promise<void> {
  return inTurn([model], async () => {
    const engine = currentEngine();
    const definition = definitionOf(model.constructor);
    if ((await incrementRows(ownRow(model), column, amount, sign)) === 0)
      throw new ModelNotFound(definition.name);
    const { volatile } = await filledColumns(definition, engine);
    const changed = [definition.attribute(column), definition.updatedAt, ...volatile].filter(
      (each) => each !== undefined,
    );
    advanceVersion(model, definition, engine);
    await readBack([model], changed, definition, engine);
    await renewRelations(model, changed);
    emitAfterCommit(ModelUpdated, model, engine);
  });
}

export function ownRow(model: AnyModel): QueryState {
  return rowsOf([model], definitionOf(model.constructor));
}

async function readAgain(model: AnyModel): Promise<AnyModel> {
  const [fresh] = await fetchModels(ownRow(model));
  if (fresh) return fresh;
  throw new ModelNotFound(definitionOf(model.constructor).name);
}
