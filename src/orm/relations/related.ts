import type { DialectName } from '../columns/column.ts';
import { InvalidQuery } from '../errors.ts';
import type { Attribute } from '../model/attribute.ts';
import { type AnyModel, stateOf } from '../model/state.ts';
import { among, compare } from '../query/clauses/conditions.ts';
import { selectMatching } from '../query/clauses/select.ts';
import { type Operand, QueryContext } from '../query/query-context.ts';
import {
  blankState,
  type Clause,
  type JoinedSource,
  narrow,
  type QueryState,
} from '../query/query-state.ts';
import { allOf, type Expression, equal, fragment } from '../sql/statement.ts';
import type { Link, Pivot, TypeMark } from './link.ts';

/** A query on the target of a relation, which can tell the key of each row's owner. */
interface Reach {
  readonly state: QueryState;
  readonly owner: (context: QueryContext) => Operand;
}

function withKeys(attribute: Attribute, keys: readonly unknown[]): Clause {
  return (context) => among(context.own(attribute), keys, false, context.dialect);
}

/** A column of the owner that the relation depends on. */
export function ownerValue({ name, source }: Link, owner: AnyModel, column: Attribute): unknown {
  const value = owner[column.property];
  if (value !== undefined || !stateOf(owner).layout) return value ?? null;
  throw new InvalidQuery(`${source.name}.${name} needs "${column.property}". Add it to select().`);
}

/** The owner's side of a relation; `null` if nothing can be related to it. */
export function sourceValue(link: Link, owner: AnyModel): unknown {
  const { sourceKey, sourceMark } = link;
  const isOtherType =
    sourceMark && ownerValue(link, owner, sourceMark.attribute) !== sourceMark.value;
  return isOtherType ? null : ownerValue(link, owner, sourceKey);
}

export function sourceValues(link: Link, owners: readonly AnyModel[]): unknown[] {
  const values = new Set(owners.map((owner) => sourceValue(link, owner)));
  values.delete(null);
  return [...values];
}

/** The models that are related to any of these. It is conditions alone, so it can stand in a group. */
export function relatedTo(link: Link, owners: readonly AnyModel[]): QueryState {
  const { target, targetKey } = link;
  const keys = sourceValues(link, owners);
  const rows = ofType(blankState(target), link.targetMark);
  if (!link.pivot && !link.through) return narrow(rows, withKeys(targetKey, keys));
  const reached = ownedBy(reachOwner(link, { ...blankState(target), trashed: 'with' }), keys);
  return narrow(rows, (outer) => {
    const inner = new QueryContext(reached, outer.engine, outer);
    const related = selectMatching(inner, [{ value: inner.own(targetKey).value }]);
    return fragment`${outer.own(targetKey).value} in ${related}`;
  });
}

/** The same for one owner, with the values of each pair if the pivot has a model. */
export function relatedWithPivot(link: Link, owner: AnyModel): QueryState {
  const related = relatedTo(link, [owner]);
  if (!link.pivot?.definition) return related;
  const join = pivotJoin(link, link.pivot);
  const column = reachOwner(link, related).owner;
  const keys = sourceValues(link, [owner]);
  const on: Clause = (context) =>
    allOf([join.on?.(context), among(column(context), keys, false, context.dialect)]);
  return { ...related, joins: [{ ...join, on }], pivot: link.pivot.definition };
}

export function ownedBy({ state, owner }: Reach, keys: readonly unknown[]): QueryState {
  return narrow(state, (context) => among(owner(context), keys, false, context.dialect));
}

/** Joins whatever lies between the target and its owner. */
export function reachOwner(link: Link, state: QueryState): Reach {
  const { pivot, through } = link;
  if (through) return reachThrough(through.before, through.last, state);
  if (!pivot) return reachDirectly(link, state);
  const join = pivotJoin(link, pivot);
  const value = { table: join.alias, column: pivot.sourceColumn };
  const attribute = pivot.definition?.attribute(pivot.sourceColumn) ?? link.sourceKey;
  return {
    state: { ...state, joins: [join, ...state.joins], pivot: pivot.definition },
    owner: () => ({ value, attribute }),
  };
}

export function sameKey(left: Operand, right: Operand, { dialect }: QueryContext): Expression {
  return equal(comparableKey(left, right, dialect), comparableKey(right, left, dialect));
}

/** A polymorphic key may be text, to hold keys of several kinds. PostgreSQL then needs a cast. */
export function comparableKey(key: Operand, other: Operand, dialect: DialectName): Expression {
  const isText = /^(?:string|text)$/.test(other.attribute?.spec.kind ?? '');
  const needsCast = isText && /^(?:integer|bigint|uuid)$/.test(key.attribute?.spec.kind ?? '');
  return needsCast && dialect === 'postgres' ? fragment`cast(${key.value} as text)` : key.value;
}

export function hasType(table: string, mark: TypeMark | undefined): Clause {
  if (!mark) return () => undefined;
  const { attribute, value } = mark;
  const operand = { value: { table, column: attribute.name }, attribute };
  return ({ dialect }) => compare(operand, '=', value, dialect);
}

function ofType(state: QueryState, mark: TypeMark | undefined): QueryState {
  return mark ? narrow(state, (context) => hasType(context.alias, mark)(context)) : state;
}

function reachDirectly({ targetKey, targetMark }: Link, state: QueryState): Reach {
  return { state: ofType(state, targetMark), owner: (context) => context.own(targetKey) };
}

function pivotJoin({ targetKey }: Link, pivot: Pivot): JoinedSource {
  const { table, targetColumn, definition, mark } = pivot;
  const alias = definition ? 'pivot' : table;
  const on: Clause = (context) =>
    allOf([
      equal({ table: alias, column: targetColumn }, context.own(targetKey).value),
      hasType(alias, mark)(context),
    ]);
  return { kind: 'innerJoin', table, alias, definition, on };
}

function reachThrough(before: Link, last: Link, target: QueryState): Reach {
  const way = reachOwner(before, ofType(blankState(before.target), last.sourceMark));
  if (!last.pivot && !last.through) return joinWay(way, last.sourceKey, reachOwner(last, target));
  // The last step can itself lead to a row several times.
  const anyRow: QueryState = { ...blankState(last.target), trashed: 'with' };
  const wholeWay = joinWay(way, last.sourceKey, reachOwner(last, anyRow));
  return joinWay(wholeWay, last.targetKey, reachDirectly(last, target));
}

/** Joins each distinct pair of an owner and a `step` of the way, so that an owner gets a row once. */
function joinWay(way: Reach, step: Attribute, { state, owner }: Reach): Reach {
  const join: JoinedSource = {
    kind: 'innerJoin',
    table: way.state.definition.table,
    alias: `neuron_way${state.joins.length}`,
    rows({ engine }) {
      const context = new QueryContext(way.state, engine);
      const fields = [
        { value: way.owner(context).value, as: 'owner' },
        { value: context.own(step).value, as: 'step' },
      ];
      return { ...selectMatching(context, fields), distinct: true };
    },
    on(context) {
      const reached = { value: { table: join.alias, column: 'step' }, attribute: step };
      return sameKey(reached, owner(context), context);
    },
  };
  return {
    state: { ...state, joins: [...state.joins, join] },
    owner: (context) => ({ ...way.owner(context), value: { table: join.alias, column: 'owner' } }),
  };
}
