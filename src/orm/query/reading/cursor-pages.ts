import { InvalidQuery, InvalidValue } from '../../errors.ts';
import type { AnyModel } from '../../model/state.ts';
import { checkCount } from '../checks.ts';
import { anyOperand } from '../clauses/operands.ts';
import { isAggregated, narrow, type QueryState } from '../query-state.ts';
import type { CursorPage } from '../types.ts';
import { type Cursor, invalidCursor, readCursor, writeCursor } from './cursor.ts';
import { contextOf, loadIncludes, readModels } from './fetch.ts';
import { beyond, positionOf, withPositions } from './keyset.ts';
import { inStableOrder } from './pages.ts';

const OTHER_SIDE = { '>': '<=', '>=': '<', '<': '>=', '<=': '>' } as const;

export async function cursorPaginate(
  given: QueryState,
  text: unknown,
  size: unknown,
): Promise<CursorPage<AnyModel>> {
  const pageSize = checkCount('page size', size, 1);
  const state = inStableOrder(given);
  checkOrder(state);
  const cursor = (text ?? '') === '' ? undefined : readCursor(text, state);
  const isBackward = cursor?.side.startsWith('<') ?? false;
  const found = await readFrom(cursor, isBackward ? reversed(state) : state, pageSize + 1);
  const models = found.slice(0, pageSize);
  await loadIncludes(models, state.includes);

  const at = (side: Cursor['side'], model: AnyModel | undefined) =>
    model && writeCursor({ side, position: positionOf(model, state) }, state);
  const onward = found.length > pageSize ? at(isBackward ? '<' : '>', models.at(-1)) : undefined;
  // If the rows of this page have all gone, the way back starts at the cursor itself.
  const back =
    cursor &&
    (at(isBackward ? '>' : '<', models[0]) ??
      writeCursor({ ...cursor, side: OTHER_SIDE[cursor.side] }, state));
  const [nextCursor = null, previousCursor = null] = isBackward ? [back, onward] : [onward, back];
  return {
    pageSize,
    nextCursor,
    previousCursor,
    collection: isBackward ? models.reverse() : models,
  };
}

async function readFrom(
  cursor: Cursor | undefined,
  state: QueryState,
  limit: number,
): Promise<AnyModel[]> {
  const page = { ...withPositions(state), limit, offset: undefined };
  if (!cursor) return readModels(page);
  try {
    return await readModels(narrow(page, beyond(cursor.position, cursor.side.endsWith('='))));
  } catch (error) {
    throw error instanceof InvalidValue ? invalidCursor(error) : error;
  }
}

function reversed(state: QueryState): QueryState {
  const orders = state.orders.map(({ by, direction }) => ({
    by,
    direction: direction === 'desc' ? ('asc' as const) : ('desc' as const),
  }));
  return { ...state, orders };
}

/** A cursor needs an order that gives each row a place of its own, by values that it may show. */
function checkOrder(state: QueryState): void {
  const refuse = (what: string): never => {
    throw new InvalidQuery(`cursorPaginate() cannot take ${what}. Use paginate().`);
  };
  if (isAggregated(state)) refuse('groups or aggregates');
  if (!state.distinct && state.joins.some(({ definition }) => !definition))
    refuse('a table that is joined by name, and not as a model');
  const context = contextOf(state);
  for (const { by, direction } of state.orders) {
    const attribute = direction && anyOperand(context, by as string).attribute;
    if (!attribute) refuse('an order in raw SQL');
    else if (attribute.spec.hidden) refuse(`an order by ${by}, which is hidden`);
    else if (/^(?:json|array)$/.test(attribute.spec.kind)) refuse(`an order by ${by}`);
  }
}
