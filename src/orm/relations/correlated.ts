import { aggregate, COUNT_ALL, EXISTS } from '../query/clauses/operands.ts';
import { selectMatching } from '../query/clauses/select.ts';
import { type Operand, QueryContext } from '../query/query-context.ts';
import { type Clause, narrow, type QueryState } from '../query/query-state.ts';
import { allOf, Bound, type Expression, fragment } from '../sql/statement.ts';
import type { Link } from './link.ts';
import { hasType, reachOwner, sameKey } from './related.ts';

// Subqueries on the rows that are related to each row of an outer query.

export type Summarize = (link: Link, related: QueryState) => (outer: QueryContext) => Operand;

export function hasRelated(link: Link, related: QueryState, outer: QueryContext): Expression {
  const inner = correlated(link, related, outer);
  return fragment`exists ${selectMatching(inner, [{ value: fragment`1` }])}`;
}

export const countRelated: Summarize = (link, related) => (outer) => ({
  ...COUNT_ALL,
  value: selectMatching(correlated(link, related, outer), [{ value: COUNT_ALL.value }]),
});

export const anyRelated: Summarize = (link, related) => (outer) => ({
  value: fragment`(${hasRelated(link, related, outer)})`,
  attribute: EXISTS,
  isComputed: true,
});

export function sumRelated(column: string): Summarize {
  return (link, related) => (outer) => {
    const inner = correlated(link, related, outer);
    const sum = aggregate('sum', inner.column(column), inner);
    // With the decimals of the column, which SQLite keeps as text.
    const digits = (0).toFixed(sum.attribute?.spec.scale);
    const isText = outer.dialect === 'sqlite' && sum.attribute?.spec.kind === 'decimal';
    const zero = isText ? new Bound(digits) : { sql: [digits], with: [] };
    return {
      ...sum,
      value: selectMatching(inner, [{ value: fragment`coalesce(${sum.value}, ${zero})` }]),
    };
  };
}

function correlated(link: Link, related: QueryState, outer: QueryContext): QueryContext {
  const { state, owner } = reachOwner(link, related);
  const ownedByRow: Clause = (context) =>
    allOf([
      sameKey(owner(context), outer.own(link.sourceKey), context),
      hasType(outer.alias, link.sourceMark)(context),
    ]);
  return new QueryContext(narrow(state, ownedByRow), outer.engine, outer);
}
