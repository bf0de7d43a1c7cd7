import { InvalidQuery } from '../errors.ts';
import type { Attribute } from '../model/attribute.ts';
import { type AnyModel, stateOf } from '../model/state.ts';
import { among } from '../query/clauses/conditions.ts';
import { COUNT, COUNT_ALL, EXISTS } from '../query/clauses/operands.ts';
import { selectMatching } from '../query/clauses/select.ts';
import { type Operand, QueryContext } from '../query/query-context.ts';
import { blankState, type Clause, narrow, type QueryState } from '../query/query-state.ts';
import { type Expression, equal, fragment, type Select } from '../sql/statement.ts';
import type { Link, Pivot } from './link.ts';

export function withKeys(attribute: Attribute, keys: readonly unknown[]): Clause {
  return (context) => among(context.own(attribute), keys, false, context.dialect);
}

/** The owner's side of a relation; `null` if nothing can be related to it. */
export function sourceValue({ name, source, sourceKey }: Link, owner: AnyModel): unknown {
  const value = owner[sourceKey.property];
  if (value !== undefined || !stateOf(owner).layout) return value ?? null;
  throw new InvalidQuery(
    `${source.name}.${name} needs "${sourceKey.property}". Add it to select().`,
  );
}

export function sourceValues(link: Link, owners: readonly AnyModel[]): unknown[] {
  const values = new Set(owners.map((owner) => sourceValue(link, owner)));
  values.delete(null);
  return [...values];
}

export function pivotOwner({ sourceKey }: Link, pivot: Pivot): Operand {
  return { value: { table: pivot.table, column: pivot.sourceColumn }, attribute: sourceKey };
}

/** The models that are related to any of these. It joins nothing, so it can update and delete. */
export function relatedTo(link: Link, owners: readonly AnyModel[]): QueryState {
  const { target, targetKey, pivot } = link;
  const keys = sourceValues(link, owners);
  if (!pivot) return narrow(blankState(target), withKeys(targetKey, keys));
  return narrow(blankState(target), (context) => {
    const paired: Select = {
      from: pivot.table,
      as: pivot.table,
      fields: [{ value: { table: pivot.table, column: pivot.targetColumn } }],
      where: among(pivotOwner(link, pivot), keys, false, context.dialect),
    };
    return fragment`${context.own(targetKey).value} in ${paired}`;
  });
}

/** A query on the target that can tell each row's owner, through the pivot if there is one. */
export function reachOwner(
  link: Link,
  state: QueryState,
): { state: QueryState; owner: (context: QueryContext) => Operand } {
  const { pivot, targetKey } = link;
  if (!pivot) return { state, owner: (context) => context.own(targetKey) };
  const { table, targetColumn } = pivot;
  const on: Clause = (context) =>
    equal({ table, column: targetColumn }, context.own(targetKey).value);
  const joins = [{ kind: 'innerJoin' as const, table, alias: table, on }, ...state.joins];
  return { state: { ...state, joins }, owner: () => pivotOwner(link, pivot) };
}

export function hasRelated(link: Link, related: QueryState, not: boolean): Clause {
  return (outer) => {
    const select = correlated(link, related, outer, fragment`1`);
    return not ? fragment`not exists ${select}` : fragment`exists ${select}`;
  };
}

export function countRelated(link: Link, related: QueryState): (outer: QueryContext) => Operand {
  return (outer) => ({
    value: correlated(link, related, outer, COUNT_ALL.value),
    attribute: COUNT,
    isComputed: true,
  });
}

export function anyRelated(link: Link, related: QueryState): (outer: QueryContext) => Operand {
  return (outer) => ({
    value: fragment`(exists ${correlated(link, related, outer, fragment`1`)})`,
    attribute: EXISTS,
    isComputed: true,
  });
}

function correlated(
  link: Link,
  related: QueryState,
  outer: QueryContext,
  value: Expression,
): Select {
  const { state, owner } = reachOwner(link, related);
  const ownedByRow: Clause = (context) =>
    equal(owner(context).value, outer.own(link.sourceKey).value);
  return selectMatching(new QueryContext(narrow(state, ownedByRow), outer.engine, outer), [
    { value },
  ]);
}
