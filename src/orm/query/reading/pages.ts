import type { AnyModel } from '../../model/state.ts';
import { checkCount, splitAlias } from '../checks.ts';
import { isAggregated, type QueryState } from '../query-state.ts';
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

/** Rows that tie could otherwise come on two pages, or on none. */
export function inStableOrder(state: QueryState): QueryState {
  const ties = tieBreakers(state).filter((name) => !state.orders.some(({ by }) => by === name));
  return {
    ...state,
    orders: [...state.orders, ...ties.map((by) => ({ by, direction: 'asc' as const }))],
  };
}

function tieBreakers(state: QueryState): readonly string[] {
  const { definition, groups, distinct, selected, joins } = state;
  if (isAggregated(state)) return groups;
  const own = definition.identifiers.map(({ property }) => property);
  if (distinct && selected) {
    return selected.flatMap((item) => (item.endsWith('*') ? own : splitAlias(item)[0]));
  }
  const joinedKeys = joins.flatMap(({ alias, definition: joined }) =>
    joined && !distinct ? joined.identifiers.map(({ property }) => `${alias}.${property}`) : [],
  );
  return [...own, ...joinedKeys];
}
