import { didYouMean } from '../../../support/errors/suggest.ts';
import { InvalidQuery, quoted } from '../../errors.ts';
import type { Definition } from '../../model/definition.ts';
import type { Constrain, QueryState } from '../query-state.ts';
import { asOneClause } from './filters.ts';

type Scope = (query: unknown, ...args: unknown[]) => unknown;

/** Read only when asked for, because a model may use `static scopes` for something else. */
export function namedScope({ name: owner, model }: Definition, name: unknown): Scope {
  const entries = Object.entries((model as { scopes?: object }).scopes ?? {});
  const scopes = new Map<unknown, Scope>(entries.filter(([, each]) => typeof each === 'function'));
  const scope = scopes.get(name);
  if (scope) return scope;
  const hint = didYouMean(String(name), [...scopes.keys()].map(String));
  throw new InvalidQuery(`${owner} has no scope ${quoted(name)}.${hint}`);
}

/** The conditions that `constrain` adds become bounds. It never sees those before it, so it cannot undo them. */
export function applyScope(state: QueryState, constrain: Constrain): QueryState {
  const { definition, bounds, filters } = state;
  const scoped = constrain({ ...state, bounds: [], filters: [] });
  if (scoped.definition.table !== definition.table) {
    throw new InvalidQuery(
      `A scope of ${definition.name} must return a query on it, not on ${scoped.definition.name}.`,
    );
  }
  return { ...scoped, definition, bounds: [...bounds, asOneClause(scoped)], filters };
}
