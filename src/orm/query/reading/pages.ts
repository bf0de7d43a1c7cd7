import type { AnyModel } from '../../model/state.ts';
import { checkCount, splitAlias } from '../checks.ts';
import { compare } from '../clauses/conditions.ts';
import { isSummary, narrow, type QueryState } from '../query-state.ts';
import type { Page } from '../types.ts';
import { count } from './aggregate.ts';
import { fetchModels } from './fetch.ts';

export async function paginate(
  state: QueryState,
  givenPage: unknown,
  size: unknown,
): Promise<Page<AnyModel>> {
  const page = checkCount('page', givenPage, 1);
  const pageSize = checkCount('page size', size, 1);
  const offset = Math.min((page - 1) * pageSize, Number.MAX_SAFE_INTEGER);
  const collection = await fetchModels({ ...inStableOrder(state), limit: pageSize, offset });
  const total = await count({ ...state, limit: undefined, offset: undefined });
  return { page, pageSize, total, pages: Math.ceil(total / pageSize), collection };
}

/**
 * In key order, each batch starts after the last key, so rows may be changed or deleted on the way.
 * Any other order has to count rows with an offset.
 */
export async function* batches(state: QueryState, givenSize: unknown): AsyncGenerator<AnyModel[]> {
  const size = checkCount('batch size', givenSize, 1);
  const { keys } = state.definition;
  const byKey = state.orders.length + state.joins.length === 0 && !isSummary(state);
  const key = byKey && keys.length === 1 ? keys[0] : undefined;
  const selected = key && state.selected ? [...state.selected, key.property] : state.selected;
  const ordered = { ...inStableOrder(state), selected };

  let next: QueryState = ordered;
  for (let left = state.limit ?? Infinity; left > 0; left -= size) {
    const models = await fetchModels({ ...next, limit: Math.min(size, left) });
    const isLast = models.length < size;
    const last = key && models.at(-1)?.[key.property];
    if (models.length > 0) yield models;
    if (isLast) return;
    next = key
      ? narrow({ ...ordered, offset: undefined }, (context) =>
          compare(context.own(key), '>', last, context.dialect),
        )
      : { ...ordered, offset: (next.offset ?? 0) + size };
  }
}

/** Rows that tie could otherwise come on two pages, or on none. */
export function inStableOrder(state: QueryState): QueryState {
  const ties = tieBreakers(state).filter((name) => !state.orders.some(({ by }) => by === name));
  return {
    ...state,
    orders: [...state.orders, ...ties.map((by) => ({ by, direction: 'asc' as const }))],
  };
}

function tieBreakers({
  definition,
  groups,
  having,
  distinct,
  selected,
  joins,
}: QueryState): readonly string[] {
  if (groups.length + having.length > 0) return groups;
  const own = definition.identifiers.map(({ property }) => property);
  if (distinct && selected) {
    return selected.flatMap((item) => (item.endsWith('*') ? own : splitAlias(item)[0]));
  }
  const joinedKeys = joins.flatMap(({ alias, definition: joined }) =>
    joined && !distinct ? joined.identifiers.map(({ property }) => `${alias}.${property}`) : [],
  );
  return [...own, ...joinedKeys];
}
