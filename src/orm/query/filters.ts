import { InvalidQuery, quoted } from '../errors.ts';
import { allOf, type Expression } from '../sql/statement.ts';
import { checkDefined, checkList, checkOperator, isRecord } from './checks.ts';
import { among, compare, isNull } from './conditions.ts';
import type { Clause, Filter, QueryState } from './query-state.ts';
import type { Operand, Scope } from './scope.ts';

type Lookup = (scope: Scope, name: string) => Operand;

export function addFilter(state: QueryState, clause: Clause, or = false): QueryState {
  return { ...state, filters: [...state.filters, { or, clause }] };
}

/** From `(column, value)` or `(column, operator, value)`. */
export function comparison(
  [column, ...rest]: readonly unknown[],
  lookup: Lookup = (scope, name) => scope.column(name),
): Clause {
  const operator = rest.length > 1 ? checkOperator(rest[0]) : '=';
  const value = rest.at(-1);
  checkDefined(column, value);
  return (scope) => compare(lookup(scope, column as string), operator, value, scope.dialect);
}

export function matchAll(values: unknown): Clause {
  if (!isRecord(values)) {
    throw new InvalidQuery(`A filter needs a column and a value, not only ${quoted(values)}.`);
  }
  const clauses = Object.entries(values).map((pair) => comparison(pair));
  return (scope) => allOf(clauses.map((clause) => clause(scope)));
}

export function inList(column: string, values: Iterable<unknown>, not: boolean): Clause {
  checkDefined(column, values);
  const list = checkList(`The filter on ${quoted(column)}`, values);
  for (const value of list) checkDefined(column, value);
  return (scope) => among(scope.column(column), list, not, scope.dialect);
}

/** As in SQL, `and` binds tighter than `or`. */
export function combine(filters: readonly Filter[], scope: Scope): Expression | undefined {
  const runs: Expression[][] = [];
  for (const { or, clause } of filters) {
    const condition = clause(scope);
    if (!condition) continue;
    if (or || runs.length === 0) runs.push([]);
    runs.at(-1)?.push(condition);
  }
  return runs.length > 1 ? { or: runs.map((and) => ({ and })) } : allOf(runs[0] ?? []);
}

/** The whole `where` of a query. */
export function conditionOf(scope: Scope): Expression | undefined {
  const { definition, bounds, filters, trashed } = scope.state;
  const { deletedAt } = definition;
  return allOf([
    ...bounds.map((clause) => clause(scope)),
    combine(filters, scope),
    deletedAt && trashed !== 'with' ? isNull(scope.own(deletedAt), trashed === 'only') : undefined,
  ]);
}
