import { InvalidQuery } from '../../errors.ts';
import { fragment, type Select } from '../../sql/statement.ts';
import { QueryContext } from '../query-context.ts';
import type { Clause, QueryState } from '../query-state.ts';
import { projectionOf } from './projection.ts';
import { selectRows } from './select.ts';

/** Whether a column is among the values that another query selects: by default, its keys. */
export function inSubquery(column: string, state: QueryState, not: boolean): Clause {
  const isChosen = state.selected || state.groups.length + state.computed.length > 0;
  const selected = isChosen ? state.selected : [state.definition.key.property];
  return (outer) => {
    const inner = new QueryContext({ ...state, selected, includes: [] }, outer.engine, outer);
    const projection = projectionOf(inner, 'values');
    const own = projection.layout.attributes.map((each) => ({
      ...inner.own(each),
      name: each.name,
    }));
    const [only, second] = [...own, ...projection.extras];
    if (!only || second) throw new InvalidQuery('A query in whereIn() must select one column.');
    const name = only.name ?? 'value';
    const fields = [{ value: only.value, as: name }];
    const value = { table: 'chosen', column: name };
    // MySQL takes a limit only in a derived table, and one null would make `not in` match nothing.
    const values: Select = {
      from: { ...selectRows(inner, projection), hasLayout: false, fields },
      as: 'chosen',
      fields: [{ value }],
      where: fragment`${value} is not null`,
    };
    const left = outer.column(column).value;
    return not ? fragment`${left} not in ${values}` : fragment`${left} in ${values}`;
  };
}
