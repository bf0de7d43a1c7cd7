import type { Keeper } from '../columns/keeper.ts';
import { databaseOn } from '../connection/database.ts';
import type { Engine } from '../connection/engine.ts';
import type { QueryState } from '../query/query-state.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import type { Attribute } from './attribute.ts';
import { definitionOf } from './definition.ts';
import { rowsOf } from './key.ts';
import { type AnyModel, put, stateOf, storedValue } from './state.ts';

// Columns with a keeper. A resource is made before its row names it, and released only once no
// committed row does, so a crash can leave one too many and never one too few.

/** Each resource, with its column. */
type Resources = Map<string, Attribute>;

/** Runs `write`, which stores these attributes of models that are all new, or of one that is not. */
export async function writeWithResources(
  models: readonly AnyModel[],
  attributes: readonly Attribute[],
  engine: Engine,
  write: () => Promise<void>,
): Promise<void> {
  const made: Resources = new Map();
  const assigned = models.flatMap((model) =>
    attributes.map((attribute) => [model, attribute, model[attribute.property]] as const),
  );
  const restore = (): void => {
    for (const each of assigned) put(...each);
  };
  const { transactions } = engine;
  let hasBegun = false;
  try {
    // Ahead of the transaction, so that no lock is held for the length of an upload.
    for (const [model, attribute] of assigned) await acquire(model, attribute, made, engine);
    await transactions.run(async () => {
      hasBegun = true;
      transactions.current?.onRollback.push(restore);
      transactions.current?.onUndone.push(() => release(made, engine));
      for (const model of models.filter((each) => stateOf(each).layout))
        await releaseReplaced(model, attributes, made, engine);
      await write();
    });
  } finally {
    if (!hasBegun) {
      restore();
      await release(made, engine);
    }
  }
}

/** Runs `erase`, which removes `rows` for good. */
export function eraseWithResources<T>(
  rows: QueryState,
  engine: Engine,
  erase: () => Promise<T>,
): Promise<T> {
  return engine.transactions.run(async () => {
    const { kept } = rows.definition;
    const held = resourcesIn(await lock(rows, kept), kept);
    engine.transactions.current?.onCommit.push(() => release(held, engine));
    return erase();
  });
}

async function acquire(
  model: AnyModel,
  attribute: Attribute,
  made: Resources,
  engine: Engine,
): Promise<void> {
  const state = stateOf(model);
  const stored = (state.layout && storedValue(state, attribute)) ?? null;
  const value = await keeperOf(attribute).acquire(model[attribute.property], {
    table: definitionOf(model.constructor).table,
    column: attribute.name,
    database: databaseOn(engine),
    known: attribute.decode(stored),
    making: (resource) => void made.set(resource, attribute),
    invalid: (reason) => attribute.invalid(reason),
  });
  put(model, attribute, value);
}

/** Asks the row and not the model, because another request may have changed it since it was read. */
async function releaseReplaced(
  model: AnyModel,
  attributes: readonly Attribute[],
  made: Resources,
  engine: Engine,
): Promise<void> {
  const rows = await lock(rowsOf([model], definitionOf(model.constructor)), attributes);
  if (rows.length === 0) return;
  const former = resourcesIn(rows, attributes);
  for (const [resource, attribute] of resourcesIn([model], attributes)) {
    if (!former.delete(resource) && !made.has(resource))
      throw attribute.invalid('was changed by someone else meanwhile. Load it again.');
  }
  engine.transactions.current?.onCommit.push(() => release(former, engine));
}

function lock(rows: QueryState, attributes: readonly Attribute[]): Promise<AnyModel[]> {
  const selected = [...rows.definition.keys, ...attributes].map(({ property }) => property);
  return fetchModels({ ...rows, selected, lock: 'wait' });
}

function resourcesIn(models: readonly AnyModel[], attributes: readonly Attribute[]): Resources {
  const resources: Resources = new Map();
  for (const attribute of attributes) {
    for (const { [attribute.property]: value } of models) {
      for (const resource of value ? keeperOf(attribute).resourcesOf(value) : [])
        resources.set(resource, attribute);
    }
  }
  return resources;
}

/** Never rejects: the outcome of the transaction stands, whatever is left behind. */
async function release(resources: Resources, engine: Engine): Promise<void> {
  for (const [resource, attribute] of resources) {
    try {
      await keeperOf(attribute).release(resource, databaseOn(engine));
    } catch (err) {
      engine.log.error({ err }, `No row names ${resource}, but it could not be removed.`);
    }
  }
}

function keeperOf({ spec }: Attribute): Keeper {
  return spec.keeper as Keeper;
}
