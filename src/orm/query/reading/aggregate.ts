import { InvalidQuery } from '../../errors.ts';
import { readable } from '../../sql/portable.ts';
import { fragment, type Select } from '../../sql/statement.ts';
import { type AggregateName, aggregate, COUNT_ALL } from '../clauses/operands.ts';
import { projectionOf } from '../clauses/projection.ts';
import { selectMatching, selectRows, selectSlice } from '../clauses/select.ts';
import { isSlice, isSummary, type QueryState } from '../query-state.ts';
import { contextOf, run } from './fetch.ts';

/** How many rows `get` would give: with groups, the number of groups. */
export async function count(state: QueryState): Promise<number> {
  const context = contextOf({ ...state, orders: [] });
  const fields = [{ value: COUNT_ALL.value }];
  if (!isSummary(state) && !isSlice(state)) {
    return Number((await run(context, selectMatching(context, fields))).rows[0]?.[0]);
  }
  const projection = projectionOf(context, 'models');
  const counting = { from: selectRows(context, projection), as: 'counted', fields };
  return Number((await run(context, counting, projection.layout)).rows[0]?.[0]);
}

export async function exists(state: QueryState): Promise<boolean> {
  const first = { ...state, orders: [], limit: Math.min(state.limit ?? 1, 1) };
  if (isSummary(state)) return (await count(first)) > 0;
  const context = contextOf(first);
  return (await run(context, selectSlice(context, [{ value: fragment`1` }]))).rows.length > 0;
}

/** In the type of the column. Of no rows, the sum is zero and the others are null. */
export async function runAggregate(
  state: QueryState,
  name: Exclude<AggregateName, 'count'>,
  column: string,
): Promise<unknown> {
  if (state.groups.length + state.having.length > 0) {
    throw new InvalidQuery(`${name}() gives one value. For one in each group, use selectRaw.`);
  }
  const context = contextOf(state);
  const operand = context.column(column);
  const needsSubquery = isSlice(state) || state.distinct;
  const argument = needsSubquery ? { ...operand, value: { column: 'value' } } : operand;
  const { value, attribute } = aggregate(name, argument, context);
  const fields = [{ value: attribute ? readable(value, attribute.spec, context.engine) : value }];

  let select: Select = selectMatching(context, fields);
  if (needsSubquery) {
    // Distinct models, unless the query selects something else to be distinct by.
    const identity =
      state.distinct && !state.selected
        ? state.definition.identifiers.map((key, place) => ({
            value: context.own(key).value,
            as: `key${place}`,
          }))
        : [];
    const rows = selectSlice(context, [{ value: operand.value, as: 'value' }, ...identity]);
    select = { from: { ...rows, distinct: state.distinct }, as: 'chosen', fields };
  }
  const result = (await run(context, select)).rows[0]?.[0] ?? (name === 'sum' ? 0 : null);
  if (attribute) return attribute.decode(result);
  return name === 'sum' && typeof result === 'string' ? Number(result) : result;
}
