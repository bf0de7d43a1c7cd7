import { currentEngine } from '../connection/current.ts';
import { UniqueViolation } from '../errors.ts';
import { addFilter, matchAll } from '../query/clauses/filters.ts';
import { blankState } from '../query/query-state.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { hashPasswords } from './changes.ts';
import type { Definition } from './definition.ts';
import { save } from './save.ts';
import type { AnyModel } from './state.ts';

/** Of two callers in a race, the unique index lets one insert. The other reads that row. */
export async function firstOrCreate(
  definition: Definition,
  match: object,
  values: object,
): Promise<AnyModel> {
  const { transactions } = currentEngine();
  const query = { ...addFilter(blankState(definition), matchAll(match)), limit: 1 };
  const [found] = await fetchModels(query);
  if (found) return found;

  const model = new definition.model(values as never) as AnyModel;
  // Guarded columns too: without them, the new row would not match.
  for (const [name, value] of Object.entries(match)) {
    model[definition.attribute(name)?.property ?? name] = value;
  }
  await hashPasswords(model);
  try {
    // On PostgreSQL, a violation outside a savepoint would spoil the caller's transaction.
    await (transactions.current ? transactions.run(() => save(model)) : save(model));
    return model;
  } catch (error) {
    const [winner] =
      error instanceof UniqueViolation ? await fetchModels({ ...query, latest: true }) : [];
    if (winner) return winner;
    throw error;
  }
}
