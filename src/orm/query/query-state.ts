import type { Definition } from '../model/definition.ts';
import type { Link } from '../relations/link.ts';
import type { Expression, JoinKind, Lock, Select } from '../sql/statement.ts';
import type { Operand, QueryContext } from './query-context.ts';

/** A condition. Its names are looked up when the query runs, once all the joins are known. */
export type Clause = (context: QueryContext) => Expression | undefined;

/** What a caller's function does to a query. */
export type Constrain = (state: QueryState) => QueryState;

export interface Filter {
  readonly or: boolean;
  readonly clause: Clause;
}

export interface Source {
  readonly table: string;
  readonly alias: string;
  /** Absent for a table that was joined by name. */
  readonly definition?: Definition;
}

export interface JoinedSource extends Source {
  readonly kind: JoinKind;
  readonly on?: Clause;
  /** A subquery that is joined in place of the table. */
  readonly rows?: (context: QueryContext) => Select;
}

/** A value that the query adds to each row. */
export interface Computed {
  readonly name: string | undefined;
  readonly operand: (context: QueryContext) => Operand;
  readonly isRaw?: boolean;
  /** It came from `select`, and stands for many rows. */
  readonly isAggregate?: boolean;
  /** For the ORM's own use, so it becomes no property. */
  readonly isInternal?: boolean;
}

export interface Ordering {
  readonly by: string | Expression;
  readonly direction?: 'asc' | 'desc';
}

export interface Include {
  readonly link: Link;
  readonly state: QueryState;
}

/** All that has been said of a query. It never changes. */
export interface QueryState {
  readonly definition: Definition;
  readonly source?: Source;
  readonly joins: readonly JoinedSource[];
  /** Absent for all the columns of the model. */
  readonly selected?: readonly string[];
  readonly computed: readonly Computed[];
  readonly distinct?: boolean;
  /** Conditions that no `orWhere` can get around. */
  readonly bounds: readonly Clause[];
  readonly filters: readonly Filter[];
  readonly trashed: 'without' | 'with' | 'only';
  readonly groups: readonly string[];
  readonly having: readonly Clause[];
  readonly orders: readonly Ordering[];
  readonly limit?: number;
  readonly offset?: number;
  /** `limit` and `offset` count for each value of this, which is the last computed one. */
  readonly slicedBy?: (context: QueryContext) => Operand;
  readonly latest?: boolean;
  readonly lock?: Lock;
  readonly includes: readonly Include[];
  /** The model that is joined as `pivot`. Each row brings its own along. */
  readonly pivot?: Definition;
}

const NONE: readonly never[] = [];

/** It has every key, so that all states share one hidden class and copy fast. */
export function blankState(definition: Definition): QueryState {
  return {
    definition,
    source: undefined,
    joins: NONE,
    selected: undefined,
    computed: NONE,
    distinct: undefined,
    bounds: NONE,
    filters: NONE,
    trashed: 'without',
    groups: NONE,
    having: NONE,
    orders: NONE,
    limit: undefined,
    offset: undefined,
    slicedBy: undefined,
    latest: undefined,
    lock: undefined,
    includes: NONE,
    pivot: undefined,
  };
}

export function narrow(state: QueryState, clause: Clause): QueryState {
  return { ...state, bounds: [...state.bounds, clause] };
}

/** Whether one row of the result may stand for several of the table. */
export function isSummary(state: QueryState): boolean {
  return isAggregated(state) || state.distinct === true;
}

export function isAggregated({ groups, having, computed }: QueryState): boolean {
  return groups.length + having.length > 0 || computed.some(({ isAggregate }) => isAggregate);
}

export function isSlice({ limit, offset }: QueryState): boolean {
  return limit !== undefined || offset !== undefined;
}
