import { andThen, type MaybePromise } from '../../../support/maybe-promise.ts';
import { setOwn } from '../../../support/objects.ts';
import { currentEngine } from '../../connection/current.ts';
import type { Result } from '../../connection/driver.ts';
import { isUnknownColumn } from '../../connection/failures.ts';
import { InvalidQuery } from '../../errors.ts';
import type { Definition } from '../../model/definition.ts';
import { type Layout, layoutOf } from '../../model/layout.ts';
import { type AnyModel, stateOf } from '../../model/state.ts';
import { loadRelation } from '../../relations/eager.ts';
import type { Statement } from '../../sql/statement.ts';
import { PIVOT_FIELD, type Projection, projectionOf } from '../clauses/projection.ts';
import { selectRows } from '../clauses/select.ts';
import { QueryContext } from '../query-context.ts';
import type { Include, QueryState } from '../query-state.ts';

export function contextOf(state: QueryState): QueryContext {
  return new QueryContext(state, currentEngine());
}

export function run(
  context: QueryContext,
  statement: Statement,
  layout?: Layout,
): MaybePromise<Result> {
  const result = context.engine.runner.run(statement, context.state.definition, layout);
  if (!context.hasUncheckedColumn) return result;
  return Promise.resolve(result).catch((cause) => {
    if (!isUnknownColumn(cause)) throw cause;
    throw new InvalidQuery('The query names a column that a joined table does not have.', {
      cause,
    });
  });
}

/** The models of a query, without their relations. */
export function readModels(state: QueryState): MaybePromise<AnyModel[]> {
  const context = contextOf(state);
  const projection = projectionOf(context, 'models');
  const result = run(context, selectRows(context, projection), projection.layout);
  return andThen(result, (rows) => toModels(rows, projection, state.pivot));
}

export async function fetchModels(state: QueryState): Promise<AnyModel[]> {
  const read = readModels(state);
  if (state.includes.length === 0) return read;
  const models = await read;
  await loadIncludes(models, state.includes);
  return models;
}

export async function loadIncludes(
  models: readonly AnyModel[],
  includes: readonly Include[],
): Promise<void> {
  for (const include of includes) {
    await loadIncludes(await loadRelation(models, include, readModels), include.state.includes);
  }
}

/** Plain objects, with each value that belongs to a column decoded as a model would have it. */
export async function fetchValues(state: QueryState): Promise<Record<string, unknown>[]> {
  const context = contextOf(state);
  const projection = projectionOf(context, 'values');
  const { layout, extras } = projection;
  const { rows, columns } = await run(context, selectRows(context, projection), layout);
  const attributes = columns.map(
    (name) =>
      layout.attributes.find(({ property }) => property === name) ??
      extras.find((extra) => extra.name === name)?.attribute,
  );
  return rows.map((row) => {
    const values = {};
    columns.forEach((name, index) => {
      const attribute = attributes[index];
      // A hash is never part of a result that might be sent as it is.
      if (attribute?.spec.kind === 'password') return;
      setOwn(values, name, attribute ? attribute.decode(row[index]) : row[index]);
    });
    return values;
  });
}

function toModels(
  { rows }: Result,
  { layout, extras }: Projection,
  pivot?: Definition,
): AnyModel[] {
  const models = rows.map(layout.hydrate);
  if (extras.length === 0) return models;
  if ((rows[0]?.length ?? Infinity) < layout.attributes.length + extras.length)
    throw new InvalidQuery('Two selected values have the same name. Rename one with "as".');
  const start = layout.attributes.length;
  const pivotStart = extras.findIndex(({ name }) => name === `${PIVOT_FIELD}0`);
  const pair = pivot && pivotStart >= 0 ? layoutOf(pivot) : undefined;
  const shown = extras.flatMap(({ name, attribute, isInternal }) =>
    name && !isInternal && !attribute?.spec.hidden ? [name] : [],
  );
  if (pair) shown.push('pivot');
  for (const model of models) {
    const state = stateOf(model);
    state.extras = shown;
    const define = (name: string, value: unknown, enumerable: boolean) =>
      Object.defineProperty(model, name, { value, enumerable, writable: true, configurable: true });
    extras.forEach(({ name, attribute, isInternal }, index) => {
      if (name === undefined || isInternal) return;
      const stored = state.row[start + index];
      define(name, attribute ? attribute.decode(stored) : stored, !attribute?.spec.hidden);
    });
    if (pair) define('pivot', pair.hydrate(state.row.slice(start + pivotStart)), true);
  }
  return models;
}
