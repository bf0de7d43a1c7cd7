import { COUNT, COUNT_ALL, EXISTS } from '../query/clauses/operands.ts';
import { selectMatching } from '../query/clauses/select.ts';
import { type Operand, QueryContext } from '../query/query-context.ts';
import { type Clause, narrow, type QueryState } from '../query/query-state.ts';
import { allOf, type Expression, fragment, type Select } from '../sql/statement.ts';
import type { Link } from './link.ts';
import { hasType, reachOwner, sameKey } from './related.ts';

// Subqueries on the rows that are related to each row of an outer query.

export type Summarize = (link: Link, related: QueryState) => (outer: QueryContext) => Operand;

export function hasRelated(link: Link, related: QueryState, outer: QueryContext): Expression {
  return fragment`exists ${correlated(link, related, outer, () => fragment`1`)}`;
}

export const countRelated: Summarize = (link, related) => (outer) => ({
  value: correlated(link, related, outer, () => COUNT_ALL.value),
  attribute: COUNT,
  isComputed: true,
});

export const anyRelated: Summarize = (link, related) => (outer) => ({
  value: fragment`(${hasRelated(link, related, outer)})`,
  attribute: EXISTS,
  isComputed: true,
});

function correlated(
  link: Link,
  related: QueryState,
  outer: QueryContext,
  field: (inner: QueryContext) => Expression,
): Select {
  const { state, owner } = reachOwner(link, related);
  const ownedByRow: Clause = (context) =>
    allOf([
      sameKey(owner(context), outer.own(link.sourceKey), context),
      hasType(outer.alias, link.sourceMark)(context),
    ]);
  const inner = new QueryContext(narrow(state, ownedByRow), outer.engine, outer);
  return selectMatching(inner, [{ value: field(inner) }]);
}
