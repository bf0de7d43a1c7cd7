import { Bound, type Expression, fragment, type Order, type Select } from '../../sql/statement.ts';
import { isSlice, isSummary, type QueryState } from '../query-state.ts';

const PLACE = 'neuron_place';
const OWNER = 'neuron_owner';

/** A window cannot lock rows or see groups, nor the names of the select list that raw SQL may sort by. */
export function canSliceByOwner(state: QueryState): boolean {
  if (!isSlice(state) || isSummary(state) || state.lock) return false;
  return (
    !state.computed.some(({ isRaw }) => isRaw) && state.orders.every(({ direction }) => direction)
  );
}

/** Numbers the rows of each owner, and keeps those within the limits. The owner stays the last field. */
export function sliceByOwner(rows: Select, owner: Expression, state: QueryState): Select {
  const { limit = Infinity, offset = 0 } = state;
  const order = (rows.orders ?? []).map(directed).reduce((all, next) => fragment`${all}, ${next}`);
  const fields = rows.fields.toSpliced(
    -1,
    1,
    { value: fragment`row_number() over (partition by ${owner} order by ${order})`, as: PLACE },
    ...rows.fields.slice(-1).map(({ value }) => ({ value, as: OWNER })),
  );
  const place = { column: PLACE };
  const last = Math.min(offset + limit, Number.MAX_SAFE_INTEGER);
  return {
    from: { ...rows, fields, orders: undefined, limit: undefined, offset: undefined },
    as: 'numbered',
    fields: [{ value: fragment`*` }],
    where: fragment`${place} > ${new Bound(offset)} and ${place} <= ${new Bound(last)}`,
    orders: [{ by: place }],
  };
}

function directed({ by, direction }: Order): Expression {
  return direction === 'desc' ? fragment`${by} desc` : by;
}
