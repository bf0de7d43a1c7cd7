import { InvalidQuery, quoted } from '../../errors.ts';
import { allOf, type Expression } from '../../sql/statement.ts';
import { checkDefined, checkList, checkOperator, isRecord } from '../checks.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import type { Clause, Filter, QueryState } from '../query-state.ts';
import { among, compare, isNull } from './conditions.ts';
import { isJsonPath, pathAmong, pathComparison } from './json-path.ts';

type Lookup = (context: QueryContext, name: string) => Operand;

export function addFilter(state: QueryState, clause: Clause, or = false): QueryState {
  return { ...state, filters: [...state.filters, { or, clause }] };
}

/** From `(column, value)` or `(column, operator, value)`. */
export function comparison(
  [column, ...rest]: readonly unknown[],
  lookup: Lookup = (context, name) => context.column(name),
): Clause {
  const operator = rest.length > 1 ? checkOperator(rest[0]) : '=';
  const value = rest.at(-1);
  checkDefined(column, value);
  if (isJsonPath(column)) return pathComparison(column, operator, value);
  return (context) => compare(lookup(context, column as string), operator, value, context.dialect);
}

export function matchAll(values: unknown): Clause {
  if (!isRecord(values)) {
    throw new InvalidQuery(`A filter needs a column and a value, not only ${quoted(values)}.`);
  }
  const clauses = Object.entries(values).map((pair) => comparison(pair));
  return (context) => allOf(clauses.map((clause) => clause(context)));
}

export function inList(column: string, values: Iterable<unknown>, not: boolean): Clause {
  checkDefined(column, values);
  const list = checkList(`The filter on ${quoted(column)}`, values);
  for (const value of list) checkDefined(column, value);
  if (isJsonPath(column)) return pathAmong(column, list, not);
  return (context) => among(context.column(column), list, not, context.dialect);
}

export function nullTest(column: string, not: boolean): Clause {
  if (isJsonPath(column)) return pathAmong(column, [null], not);
  return (context) => isNull(context.column(column), not);
}

/** What a group or a scope has said of the rows, as if in brackets. */
export function asOneClause({ bounds, filters }: QueryState): Clause {
  return (context) => allOf([...bounds.map((bound) => bound(context)), combine(filters, context)]);
}

/** As in SQL, `and` binds tighter than `or`. */
function combine(filters: readonly Filter[], context: QueryContext): Expression | undefined {
  const runs: Expression[][] = [];
  for (const { or, clause } of filters) {
    const condition = clause(context);
    if (!condition) continue;
    if (or || runs.length === 0) runs.push([]);
    runs.at(-1)?.push(condition);
  }
  return runs.length > 1 ? { or: runs.map((and) => ({ and })) } : allOf(runs[0] ?? []);
}

/** The whole `where` of a query. */
export function conditionOf(context: QueryContext): Expression | undefined {
  const { definition, bounds, filters, trashed } = context.state;
  const { deletedAt } = definition;
  return allOf([
    ...bounds.map((clause) => clause(context)),
    combine(filters, context),
    deletedAt && trashed !== 'with'
      ? isNull(context.own(deletedAt), trashed === 'only')
      : undefined,
  ]);
}
