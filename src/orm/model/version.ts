import type { Engine } from '../connection/engine.ts';
import { InvalidQuery, VersionConflict } from '../errors.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { orZero } from '../sql/portable.ts';
import { Bound, type Expression, equal } from '../sql/statement.ts';
import { markStored } from './changes.ts';
import type { Definition } from './definition.ts';
import { rowsOf } from './key.ts';
import type { AnyModel } from './state.ts';

// Optimistic locking. The property, which a form may have sent back, is the version that a write
// is based on. Null, which rows from before the column may hold, counts as zero.

export function expectedVersion(
  model: AnyModel,
  { name, version }: Definition,
): number | undefined {
  if (!version) return undefined;
  const value = model[version.property];
  if (value !== undefined) return Number(version.encode(value ?? 0));
  throw new InvalidQuery(
    `This ${name} was selected without its version. Add "${version.property}" to select().`,
  );
}

export function hasVersion({ version }: Definition, expected?: number): Expression | undefined {
  return version && equal(orZero({ column: version.name }), new Bound(expected ?? null));
}

/** For a write that found no row. It returns if the version was not the reason. */
export async function checkVersion(model: AnyModel, definition: Definition): Promise<void> {
  if (!definition.version) return;
  const { property } = definition.version;
  const own = rowsOf([model], definition);
  const [row] = await fetchModels({ ...own, selected: [property], latest: true });
  if (row && Number(row[property]) !== expectedVersion(model, definition))
    throw new VersionConflict(definition.name, property, Number(row[property]));
}

/** After a statement that counted the row's version up. A model that was behind stays behind. */
export function advanceVersion(model: AnyModel, definition: Definition, engine: Engine): void {
  const { version } = definition;
  if (!version || model[version.property] === undefined) return;
  const next = Number(model[version.property]) + 1;
  markStored(model, new Map([[version, next]]), [version], engine);
}
