import { NeuronError } from '../support/errors/neuron-error.ts';
import { Column } from './columns/column.ts';
import type { Keeper, KeeperPlace } from './columns/keeper.ts';
import { quoted } from './errors.ts';
import { isModelClass, type ModelClass } from './is-model.ts';
import { definitionOf } from './model/definition.ts';
import { ownRow } from './model/refresh.ts';
import type { AnyModel } from './model/state.ts';
import { Query } from './query/query.ts';
import { blankState } from './query/query-state.ts';
import { batches } from './query/reading/batches.ts';
import { onlyConditions } from './query/row-tests.ts';

// For plugins, whose code works on models that it does not know.

/** The class of a record or a query, or the class itself. Undefined for anything else. */
export function modelOf(subject: unknown): ModelClass | undefined {
  if (subject instanceof Query) return Query.stateOf(subject).definition.model;
  return [subject, Object(subject).constructor].find(isModelClass);
}

/** A query on the row of a stored record. It looks in the trash only for one that lies there. */
export function rowOf(record: object): Query<unknown, unknown> {
  const { deletedAt } = definitionOf(record.constructor);
  const isTrashed = deletedAt && Reflect.get(record, deletedAt.property);
  return new Query({ ...ownRow(record as AnyModel), trashed: isTrashed ? 'with' : 'without' });
}

/** The conditions of a query on `model`. Throws for anything else that chooses rows, such as a join. */
export function conditionsOf(query: unknown, model: ModelClass): Query<unknown, unknown> {
  if (query instanceof Query) {
    return new Query(onlyConditions(Query.stateOf(query), blankState(definitionOf(model))));
  }
  throw new NeuronError('E_INVALID_QUERY', `Expected a query, and not ${quoted(query)}.`);
}

/** A column whose values name resources outside the database. `Input` is what `keeper` takes. */
export function keptColumn<Value, Input>(
  stored: Column<Value>,
  keeper: Keeper<Value>,
): Column<Value, Input> {
  return new Column({ ...stored.spec, keeper });
}

export interface KeptColumn extends KeeperPlace {
  /** Those that any row names, in the trash too. */
  resources(): AsyncIterable<string>;
}

const ROWS_AT_ONCE = 1000;

/** The columns of a model that `keeper` keeps. */
export function keptColumnsOf(model: ModelClass, keeper: Keeper): KeptColumn[] {
  const definition = definitionOf(model);
  const own = definition.kept.filter(({ spec }) => spec.keeper === keeper);
  return own.map(({ name, property }) => ({
    table: definition.table,
    column: name,
    async *resources() {
      const selected = [...definition.keys.map((key) => key.property), property];
      const all = { ...blankState(definition), trashed: 'with' as const, selected };
      for await (const rows of batches(all, ROWS_AT_ONCE)) {
        for (const { [property]: value } of rows as AnyModel[])
          yield* value ? keeper.resourcesOf(value) : [];
      }
    },
  }));
}
