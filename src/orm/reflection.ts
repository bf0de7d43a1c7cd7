import { NeuronError } from '../support/errors/neuron-error.ts';
import { quoted } from './errors.ts';
import { isModelClass, type ModelClass } from './is-model.ts';
import { definitionOf } from './model/definition.ts';
import { ownRow } from './model/refresh.ts';
import type { AnyModel } from './model/state.ts';
import { Query } from './query/query.ts';
import { blankState } from './query/query-state.ts';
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
