import type { Encoded } from '../../columns/codecs.ts';
import { identityOf } from '../../model/attribute.ts';
import { keyCells, keysAtOnce, rowsWithCells } from '../../model/key.ts';
import type { AnyModel } from '../../model/state.ts';
import { chunks } from '../../sql/limits.ts';
import { checkCount } from '../checks.ts';
import { projectionOf } from '../clauses/projection.ts';
import { selectRows } from '../clauses/select.ts';
import { isAggregated, narrow, type QueryState } from '../query-state.ts';
import { contextOf, fetchModels, run } from './fetch.ts';
import { beyond, positionOf, withPositions } from './keyset.ts';
import { inStableOrder } from './pages.ts';

type Batches = AsyncGenerator<AnyModel[]>;

/** Rows may be changed or deleted on the way, unless they have no key to be known by. */
export async function* batches(state: QueryState, givenSize: unknown): Batches {
  const size = checkCount('batch size', givenSize, 1);
  const { definition, orders, joins, distinct, selected } = state;
  const ordered = inStableOrder(state);
  if (definition.keys.length === 0 || isAggregated(state) || (distinct && selected)) {
    yield* byOffset(ordered, size);
    return;
  }
  const keys = definition.keys.map(({ property }) => property);
  const withKeys = { ...ordered, selected: selected && [...selected, ...keys] };
  yield* orders.length + joins.length === 0
    ? afterLastKey(withKeys, size)
    : byListOfKeys(withKeys, size);
}

function afterLastKey(state: QueryState, size: number): Batches {
  const first = withPositions(state);
  return walk(first, size, (_, last) =>
    narrow({ ...first, offset: undefined }, beyond(positionOf(last, state), false)),
  );
}

function byOffset(state: QueryState, size: number): Batches {
  return walk(state, size, (previous) => ({ ...state, offset: (previous.offset ?? 0) + size }));
}

async function* walk(
  first: QueryState,
  size: number,
  following: (previous: QueryState, last: AnyModel) => QueryState,
): Batches {
  let state = first;
  for (let left = first.limit ?? Infinity; left > 0; left -= size) {
    const models = await fetchModels({ ...state, limit: Math.min(size, left) });
    const last = models[size - 1];
    if (last) state = following(state, last);
    if (models.length > 0) yield models;
    if (!last) return;
  }
}

/** Reads the keys first, because a change on the way can move a row within any other order. */
async function* byListOfKeys(state: QueryState, size: number): Batches {
  const { definition } = state;
  const unlimited = { ...state, limit: undefined, offset: undefined };
  // A join gives a model once for each match. This counts the matches that have had their turn.
  const turns = new Map<string, number>();
  for (const batch of chunks(await readKeys(state), size)) {
    const matches = new Map<string, AnyModel[]>();
    const distinct = new Map(batch.map((cells) => [identity(cells), cells]));
    for (const some of chunks([...distinct.values()], keysAtOnce(definition))) {
      const query = narrow(unlimited, rowsWithCells(some, definition));
      for (const model of await fetchModels(query)) {
        const key = identity(keyCells(model, definition));
        matches.set(key, [...(matches.get(key) ?? []), model]);
      }
    }
    const models = batch.flatMap((cells) => {
      const key = identity(cells);
      const turn = turns.get(key) ?? 0;
      if (state.joins.length > 0) turns.set(key, turn + 1);
      return matches.get(key)?.[turn] ?? [];
    });
    if (models.length > 0) yield models;
  }
}

async function readKeys(state: QueryState): Promise<Encoded[][]> {
  const { keys } = state.definition;
  // The order may use an alias of the select list, and for distinct rows only what is in it.
  const aliased = state.selected?.filter((item) => item.includes(' ')) ?? [];
  const selected = state.distinct ? ['*'] : [...aliased, ...keys.map(({ property }) => property)];
  const context = contextOf({ ...state, selected });
  const projection = projectionOf(context, 'values');
  const { rows } = await run(context, selectRows(context, projection), projection.layout);
  const places = keys.map((key) => projection.layout.attributes.indexOf(key));
  return rows.map((row) => places.map((place) => row[place] as Encoded));
}

function identity(cells: readonly Encoded[]): string {
  return JSON.stringify(cells.map(identityOf));
}
