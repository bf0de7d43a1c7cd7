import { InvalidQuery, quoted } from '../errors.ts';
import type { ModelClass } from '../is-model.ts';
import { anyRelated, countRelated, type Summarize, sumRelated } from '../relations/correlated.ts';
import { addInclude } from '../relations/eager.ts';
import { linkOf } from '../relations/link.ts';
import type {
  CheckedPath,
  Counted,
  CountedName,
  Related,
  RelationName,
  TargetOf,
  WithCount,
  WithExists,
  WithRelations,
  WithSum,
} from '../relations/types.ts';
import { type Comparison, fragment, type JoinKind } from '../sql/statement.ts';
import {
  checkComparison,
  checkCount,
  checkDirection,
  checkNoMore,
  checkOptions,
  checkSource,
  IDENTIFIER,
  splitAlias,
} from './checks.ts';
import { comparison } from './clauses/filters.ts';
import { anyOperand, selectedAggregate } from './clauses/operands.ts';
import { rawFields, rawFragment } from './clauses/raw.ts';
import { FilterBuilder } from './filter-builder.ts';
import type { Query, Summable, Summary } from './query.ts';
import { blankState, type Clause, type Computed, type QueryState } from './query-state.ts';
import { meets, onlyConditions } from './row-tests.ts';
import type {
  Aggregate,
  AlsoSelected,
  Constraint,
  Direction,
  Operator,
  OrText,
  RawValue,
  Reference,
  Selected,
  Selection,
  Sortable,
} from './types.ts';

/** A model, whose columns are then checked and decoded; `[Model, 'alias']`; or `'table as alias'`. */
type Joinable = ModelClass | readonly [ModelClass, string] | string;
type JoinOn<M> =
  | [left: Reference<M>, right: Reference<M>]
  | [left: Reference<M>, operator: Comparison, right: Reference<M>];

/** The methods of a query that shape its result. Each returns a new query. */
export abstract class QueryBuilder<M, Row> extends FilterBuilder<M, Row> {
  /**
   * Loads relations, with one query for each.
   *
   * ```ts
   * Post.with('author', 'comments.author').with('tags', (tags) => tags.orderBy('name'));
   * ```
   */
  with<K extends RelationName<M>, Each>(
    relation: K,
    constraint: Constraint<TargetOf<M, K>, Each>,
  ): Query<M, Row & { readonly [Name in K]: Related<M, K, Each> }>;
  with<const P extends string>(
    paths: readonly CheckedPath<M, P>[],
  ): Query<M, Row & WithRelations<M, P>>;
  with<const P extends string[]>(
    ...paths: { [I in keyof P]: CheckedPath<M, P[I]> }
  ): Query<M, Row & WithRelations<M, P[number]>>;
  with(...args: unknown[]): unknown {
    const constraint = typeof args.at(-1) === 'function' ? args.pop() : undefined;
    const add = (state: QueryState, path: unknown) =>
      addInclude(state, path as string, this.constrainer(constraint));
    return this.derive(args.flat().reduce(add, this.state));
  }

  /** `withCount('comments')` adds `commentsCount`, and `withCount('comments as n')` adds `n`. */
  withCount<S extends Counted<M>>(
    relation: S,
    constraint?: Constraint<TargetOf<M, CountedName<S>>>,
  ): Query<M, Row & WithCount<S>> {
    return this.#withAggregate(relation, constraint, 'Count', countRelated);
  }

  /** Adds whether there are any: `withExists('fans as liked', (fans) => fans.where({ id }))`. */
  withExists<S extends Counted<M>>(
    relation: S,
    constraint?: Constraint<TargetOf<M, CountedName<S>>>,
  ): Query<M, Row & WithExists<S>> {
    return this.#withAggregate(relation, constraint, 'Exists', anyRelated);
  }

  /** Adds whether the row meets conditions: `withMatch('isMine', (posts) => posts.where({ authorId }))`. */
  withMatch<Name extends string>(
    name: Name,
    conditions: Constraint<M>,
  ): Query<M, Row & { readonly [K in Name]: boolean }> {
    if (!IDENTIFIER.test(name)) throw new InvalidQuery(`${quoted(name)} is not a name.`);
    const given = this.constrainer(conditions)(blankState(this.state.definition));
    const others = this.state.computed.filter((each) => each.name !== name);
    const operand = meets(onlyConditions(given, this.state));
    return this.#change({ computed: [...others, { name, operand }] });
  }

  /** `withSum('posts', 'views')` adds `postsViewsSum`, in the type of the column. Zero for no rows. */
  withSum<S extends Counted<M>, K extends Summable<TargetOf<M, CountedName<S>>>>(
    relation: S,
    column: K,
    constraint?: Constraint<TargetOf<M, CountedName<S>>>,
  ): Query<M, Row & WithSum<S, K, Summary<TargetOf<M, CountedName<S>>, K>>> {
    const suffix = `${String(column).replace(/^./, (first) => first.toUpperCase())}Sum`;
    return this.#withAggregate(relation, constraint, suffix, sumRelated(column));
  }

  /** `select('id', 'users.name as author', 'count(*) as total')`, or a list of the same. */
  select<const S extends Selection<M>>(
    ...columns: (S | readonly S[])[]
  ): Query<M, Selected<M, Row, S>> {
    const items = columns.flat();
    const computed = this.state.computed.filter(({ isAggregate }) => !isAggregate);
    return this.#select(items.length > 0 ? [] : undefined, computed, items);
  }

  addSelect<const S extends Selection<M>>(
    ...columns: (S | readonly S[])[]
  ): Query<M, AlsoSelected<M, Row, S>> {
    return this.#select(this.state.selected ?? ['*'], this.state.computed, columns.flat());
  }

  /** `selectRaw<{ total: number }>('count(*) as total')`. The SQL is trusted; the values are bound. */
  selectRaw<Added extends object = Record<string, unknown>>(
    sql: string,
    values: readonly RawValue[] = [],
  ): Query<M, Row & Added> {
    return this.#change({ computed: [...this.state.computed, ...rawFields(sql, values)] });
  }

  distinct(...extra: []): Query<M, Row> {
    checkNoMore(extra, 'distinct', 'Name the columns in select().');
    return this.#change({ distinct: true });
  }

  /** Gives the model's table an alias, or reads a view or another table with the same columns. */
  from(table: string, alias?: string): Query<M, Row> {
    return this.#change({ source: checkSource([table, alias]) });
  }

  /** `Post.join(User, 'users.id', 'posts.authorId')`. A model comes once for each match. */
  join(source: Joinable, ...on: JoinOn<M>): Query<M, Row> {
    return this.#join('innerJoin', source, on);
  }

  leftJoin(source: Joinable, ...on: JoinOn<M>): Query<M, Row> {
    return this.#join('leftJoin', source, on);
  }

  crossJoin(source: Joinable): Query<M, Row> {
    return this.#join('crossJoin', source);
  }

  groupBy(...columns: (Sortable<M, Row> | readonly Sortable<M, Row>[])[]): Query<M, Row> {
    return this.#change({ groups: [...this.state.groups, ...(columns.flat() as string[])] });
  }

  /** `having('count(*)', '>', 1)`, or by a name from the select list. */
  having(
    value: Sortable<M, Row> | Aggregate<M>,
    ...test: [RawValue] | [Operator, RawValue]
  ): Query<M, Row> {
    return this.#change({
      having: [...this.state.having, comparison([value, ...test], anyOperand)],
    });
  }

  havingRaw(sql: string, values: readonly RawValue[] = []): Query<M, Row> {
    const condition = fragment`(${rawFragment(sql, values)})`;
    return this.#change({ having: [...this.state.having, () => condition] });
  }

  /** Both arguments may come from a request: anything but a column and a direction is refused. */
  orderBy<K extends string, D extends string = 'asc'>(
    column: OrText<K, Sortable<M, Row> | Aggregate<M>>,
    direction?: OrText<D, Direction>,
  ): Query<M, Row> {
    const order = { by: column as string, direction: checkDirection(direction ?? 'asc') };
    return this.#change({ orders: [...this.state.orders, order] });
  }

  orderByRaw(sql: string, values: readonly RawValue[] = []): Query<M, Row> {
    return this.#change({ orders: [...this.state.orders, { by: rawFragment(sql, values) }] });
  }

  limit(count: number | string): Query<M, Row> {
    return this.#change({ limit: checkCount('limit', count, 0) });
  }

  offset(count: number | string): Query<M, Row> {
    return this.#change({ offset: checkCount('offset', count, 0) });
  }

  /**
   * Locks the rows that it reads until the transaction ends. With `skipLocked` it passes over those
   * that another transaction holds, where it would otherwise wait for them.
   */
  forUpdate(options: { readonly skipLocked?: boolean } = {}): Query<M, Row> {
    checkOptions('forUpdate', options, ['skipLocked']);
    return this.#change({ lock: options.skipLocked ? 'skip' : 'wait' });
  }

  #change<Next = Row>(changes: Partial<QueryState>): Query<M, Next> {
    return this.derive({ ...this.state, ...changes });
  }

  #select<Next>(
    columns: readonly string[] | undefined,
    computed: readonly Computed[],
    added: readonly unknown[],
  ): Query<M, Next> {
    const aggregates = added.map(selectedAggregate);
    const plain = added.filter((_, place) => !aggregates[place]) as string[];
    return this.#change({
      selected: columns && [...columns, ...plain],
      computed: [...computed, ...aggregates.filter((each) => each !== undefined)],
    });
  }

  #withAggregate<Next>(
    relation: string,
    constraint: unknown,
    suffix: string,
    summary: Summarize,
  ): Query<M, Next> {
    const [name, alias = `${name}${suffix}`] = splitAlias(relation);
    const link = linkOf(this.state.definition, name);
    const operand = summary(link, this.constrainer(constraint)(blankState(link.target)));
    return this.#change({ computed: [...this.state.computed, { name: alias, operand }] });
  }

  #join(kind: JoinKind, source: Joinable, columns?: readonly string[]): Query<M, Row> {
    const is = columns?.length === 3 ? checkComparison(columns[1]) : '=';
    const on: Clause | undefined =
      columns &&
      ((context) => ({
        left: context.column(columns[0] as string).value,
        is,
        right: context.column(columns.slice(1).at(-1) as string).value,
      }));
    return this.#change({ joins: [...this.state.joins, { ...checkSource(source), kind, on }] });
  }
}
