import type { Encoded } from '../columns/codecs.ts';
import type { Engine } from '../connection/engine.ts';
import { fetchModels, loadIncludes } from '../query/reading/fetch.ts';
import { chunks } from '../sql/limits.ts';
import type { Attribute } from './attribute.ts';
import { markStored } from './changes.ts';
import type { Definition } from './definition.ts';
import { keysAtOnce, rowIdentity, rowsOf } from './key.ts';
import { type AnyModel, stateOf, storedValue } from './state.ts';

/** Shows on the models what their rows hold in these columns. Tells whether all still have one. */
export async function readBack(
  models: readonly AnyModel[],
  attributes: readonly Attribute[],
  definition: Definition,
  engine: Engine,
): Promise<boolean> {
  if (attributes.length === 0) return true;
  let missing = models.length;
  const selected = [...definition.keys, ...attributes].map(({ property }) => property);
  for (const some of chunks(models, keysAtOnce(definition))) {
    const query = { ...rowsOf(some, definition), selected };
    const found = await fetchModels(query);
    const rows = new Map(found.map((row) => [rowIdentity(row, definition), stateOf(row)]));
    for (const model of some) {
      const row = rows.get(rowIdentity(model, definition));
      if (!row) continue;
      missing--;
      const values = new Map(attributes.map((each) => [each, storedValue(row, each) as Encoded]));
      markStored(model, values, attributes, engine);
    }
  }
  return missing === 0;
}

/** Loads again the relations that were loaded by way of a column that has now been written. */
export function renewRelations(model: AnyModel, written: readonly Attribute[]): Promise<void> {
  const stale = stateOf(model).includes.filter(({ link: { sourceKey, sourceMark } }) =>
    written.some((each) => each === sourceKey || each === sourceMark?.attribute),
  );
  return loadIncludes([model], stale);
}
