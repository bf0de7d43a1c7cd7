import type { Query, Summable, Summary } from '../query/query.ts';
import type {
  Aggregate,
  Among,
  Constraint,
  Criteria,
  Direction,
  Filterable,
  FilterValue,
  Operator,
  OrText,
  RawValue,
  Reference,
  Selected,
  Selection,
  Sortable,
} from '../query/types.ts';
import type {
  CheckedPath,
  Counted,
  CountedName,
  Loaded,
  Related,
  RelationName,
  TargetOf,
  WithCount,
  WithExists,
} from '../relations/types.ts';
import type { Advice, AnyKey, ColumnsOf, Inputs, Instance, Key, Unguarded } from './types.ts';

// A static method learns its class only from `this`, so those with type parameters of their own
// are spelled again here. Query documents them.

type Starts<Name extends keyof Query<unknown>> = <M>(
  this: M,
  ...args: Query<M>[Name] extends (...args: infer Args) => unknown ? Args : never
) => Query<M>[Name] extends (...args: never) => infer Result ? Result : never;

export interface ModelStatics {
  /** A query on all the rows. */
  query<M>(this: M): Query<M>;
  all<M>(this: M): Promise<Instance<M>[]>;
  /** A key that the column cannot hold, such as `abc` for an integer, finds nothing. */
  find<M>(this: M, key: AnyKey): Promise<Instance<M> | null>;
  /** Throws ModelNotFound, which a request answers with 404. */
  findOrFail<M>(this: M, key: AnyKey): Promise<Instance<M>>;
  create<M>(this: M, values: Unguarded<Advice, ColumnsOf<M>>): Promise<Instance<M>>;
  /** In one transaction. */
  createMany<M>(this: M, list: Iterable<Unguarded<Advice, ColumnsOf<M>>>): Promise<Instance<M>[]>;
  /** Saves new and changed models, of any classes, in one transaction. */
  saveMany<Each extends { readonly isStored: boolean }>(models: Iterable<Each>): Promise<Each[]>;
  /** Safe in a race if a unique index covers `match`. `values` apply only to a new model. */
  firstOrCreate<M>(
    this: M,
    match: Inputs<ColumnsOf<M>>,
    values?: Unguarded<Advice, ColumnsOf<M>>,
  ): Promise<Instance<M>>;
  /** Destroys the model with this key, and tells whether there was one. */
  destroy(key: AnyKey): Promise<boolean>;
  /** In one transaction. Gives how many there were. */
  destroyMany(keys: Key | Iterable<AnyKey>): Promise<number>;

  where<M>(this: M, criteria: Criteria<M>): Query<M>;
  where<M, K extends Filterable<M>>(this: M, column: K, value: FilterValue<M, K>): Query<M>;
  where<M, K extends Filterable<M>>(
    this: M,
    column: K,
    operator: Operator,
    value: FilterValue<M, K> | string,
  ): Query<M>;
  whereIn<M, K extends Filterable<M>>(this: M, column: K, values: Among<M, K>): Query<M>;
  whereNotIn: ModelStatics['whereIn'];
  whereHas<M, K extends RelationName<M>>(
    this: M,
    relation: K,
    constraint?: Constraint<TargetOf<M, K>>,
  ): Query<M>;
  whereDoesntHave: ModelStatics['whereHas'];
  with<M, K extends RelationName<M>, Each>(
    this: M,
    relation: K,
    constraint: Constraint<TargetOf<M, K>, Each>,
  ): Query<M, Instance<M> & { readonly [Name in K]: Related<M, K, Each> }>;
  with<M, const P extends string>(
    this: M,
    paths: readonly CheckedPath<M, P>[],
  ): Query<M, Loaded<M, P>>;
  with<M, const P extends string[]>(
    this: M,
    ...paths: { [I in keyof P]: CheckedPath<M, P[I]> }
  ): Query<M, Loaded<M, P[number]>>;
  withCount<M, S extends Counted<M>>(
    this: M,
    relation: S,
    constraint?: Constraint<TargetOf<M, CountedName<S>>>,
  ): Query<M, Instance<M> & WithCount<S>>;
  withExists<M, S extends Counted<M>>(
    this: M,
    relation: S,
    constraint?: Constraint<TargetOf<M, CountedName<S>>>,
  ): Query<M, Instance<M> & WithExists<S>>;
  select<M, const S extends Selection<M>>(
    this: M,
    ...columns: (S | readonly S[])[]
  ): Query<M, Selected<M, Instance<M>, S>>;
  /** To type the added values, start with `query()`. */
  selectRaw<M>(
    this: M,
    sql: string,
    values?: readonly RawValue[],
  ): Query<M, Instance<M> & Record<string, unknown>>;
  orderBy<M, K extends string, D extends string = 'asc'>(
    this: M,
    column: OrText<K, Sortable<M, Instance<M>> | Aggregate<M>>,
    direction?: OrText<D, Direction>,
  ): Query<M>;
  sum<M, K extends Summable<M>>(this: M, column: K): Promise<Summary<M, K>>;
  min<M, K extends Reference<M>>(this: M, column: K): Promise<Summary<M, K> | null>;
  max: ModelStatics['min'];

  whereNull: Starts<'whereNull'>;
  whereNotNull: Starts<'whereNotNull'>;
  whereRaw: Starts<'whereRaw'>;
  withTrashed: Starts<'withTrashed'>;
  onlyTrashed: Starts<'onlyTrashed'>;
  distinct: Starts<'distinct'>;
  from: Starts<'from'>;
  join: Starts<'join'>;
  leftJoin: Starts<'leftJoin'>;
  crossJoin: Starts<'crossJoin'>;
  groupBy: Starts<'groupBy'>;
  orderByRaw: Starts<'orderByRaw'>;
  limit: Starts<'limit'>;
  offset: Starts<'offset'>;
  first: Starts<'first'>;
  firstOrFail: Starts<'firstOrFail'>;
  paginate: Starts<'paginate'>;
  batches: Starts<'batches'>;
  count: Starts<'count'>;
  exists: Starts<'exists'>;
  avg: Starts<'avg'>;
}
