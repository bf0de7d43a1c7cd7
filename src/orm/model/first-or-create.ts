import { currentEngine } from '../connection/current.ts';
import { UniqueViolation } from '../errors.ts';
import { matchAll } from '../query/clauses/filters.ts';
import { narrow, type QueryState } from '../query/query-state.ts';
import { fetchModels } from '../query/reading/fetch.ts';
import { fill } from './assign.ts';
import { hashPasswords } from './changes.ts';
import { save } from './save.ts';
import type { AnyModel } from './state.ts';

/** Of two callers in a race, the unique index lets one insert. The other reads that row. */
export async function firstOrCreate(
  within: QueryState,
  match: object,
  values: object,
  ifFound?: (model: AnyModel) => Promise<void>,
): Promise<AnyModel> {
  const { definition } = within;
  const { transactions } = currentEngine();
  const query = { ...narrow(within, matchAll(match)), limit: 1 };
  const [found] = await fetchModels(query);
  if (found) {
    await ifFound?.(found);
    return found;
  }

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
    if (!winner) throw error;
    await ifFound?.(winner);
    return winner;
  }
}

export function updateOrCreate(
  within: QueryState,
  match: object,
  values: object,
): Promise<AnyModel> {
  return firstOrCreate(within, match, values, (model) => {
    fill(model, values);
    return save(model);
  });
}
