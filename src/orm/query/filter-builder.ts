import { InvalidQuery, quoted } from '../errors.ts';
import { hasRelated } from '../relations/correlated.ts';
import { variantsOf } from '../relations/link.ts';
import type { RelationName, TargetOf } from '../relations/types.ts';
import { fragment } from '../sql/statement.ts';
import {
  addFilter,
  asOneClause,
  comparison,
  inList,
  matchAll,
  nullTest,
} from './clauses/filters.ts';
import { rawFragment } from './clauses/raw.ts';
import { applyScope, namedScope } from './clauses/scopes.ts';
import { inSubquery } from './clauses/subquery.ts';
import type { Query } from './query.ts';
import { blankState, type Clause, type Constrain, type QueryState } from './query-state.ts';
import type {
  Among,
  Constraint,
  Criteria,
  Filterable,
  FilterValue,
  Operator,
  RawValue,
  ScopeArguments,
  Scoped,
  ScopeName,
} from './types.ts';
import { deletedAtOf } from './writing/write.ts';

/** The methods of a query that choose its rows. Each returns a new query. */
export abstract class FilterBuilder<M, Row> {
  protected readonly state: QueryState;

  constructor(state: QueryState) {
    this.state = state;
  }

  protected abstract derive<Next = Row>(state: QueryState): Query<M, Next>;

  /**
   * ```ts
   * Post.where('slug', slug).where('views', '>', 100).where({ published: true })
   *   .where((group) => group.where('title', 'contains', text).orWhere('body', 'contains', text));
   * ```
   */
  where(criteria: Criteria<M>): Query<M, Row>;
  where<K extends Filterable<M>>(column: K, value: FilterValue<M, K>): Query<M, Row>;
  where<K extends Filterable<M>>(
    column: K,
    operator: Operator,
    value: FilterValue<M, K> | string,
  ): Query<M, Row>;
  where(...args: unknown[]): Query<M, Row> {
    return this.#filter(this.#clause(args));
  }

  orWhere(criteria: Criteria<M>): Query<M, Row>;
  orWhere<K extends Filterable<M>>(column: K, value: FilterValue<M, K>): Query<M, Row>;
  orWhere<K extends Filterable<M>>(
    column: K,
    operator: Operator,
    value: FilterValue<M, K> | string,
  ): Query<M, Row>;
  orWhere(...args: unknown[]): Query<M, Row> {
    return this.derive(addFilter(this.state, this.#clause(args), true));
  }

  /** Takes a list, or a query that selects one column. An empty list matches nothing. */
  whereIn<K extends Filterable<M>>(column: K, values: Among<M, K>): Query<M, Row> {
    return this.#filter(this.#among(column, values, false));
  }

  whereNotIn<K extends Filterable<M>>(column: K, values: Among<M, K>): Query<M, Row> {
    return this.#filter(this.#among(column, values, true));
  }

  whereNull(column: Filterable<M>): Query<M, Row> {
    return this.#filter(nullTest(column, false));
  }

  whereNotNull(column: Filterable<M>): Query<M, Row> {
    return this.#filter(nullTest(column, true));
  }

  /** `whereRaw('length(title) > ?', [80])`. The SQL is trusted; the values are bound. */
  whereRaw(sql: string, values: readonly RawValue[] = []): Query<M, Row> {
    const condition = fragment`(${rawFragment(sql, values)})`;
    return this.#filter(() => condition);
  }

  /** `Post.whereHas('tags', (tags) => tags.where('name', 'node'))` */
  whereHas<K extends RelationName<M>>(
    relation: K,
    constraint?: Constraint<TargetOf<M, K>>,
  ): Query<M, Row> {
    return this.#filter(this.#has(relation, constraint, false));
  }

  orWhereHas<K extends RelationName<M>>(
    relation: K,
    constraint?: Constraint<TargetOf<M, K>>,
  ): Query<M, Row> {
    return this.derive(addFilter(this.state, this.#has(relation, constraint, false), true));
  }

  whereDoesntHave<K extends RelationName<M>>(
    relation: K,
    constraint?: Constraint<TargetOf<M, K>>,
  ): Query<M, Row> {
    return this.#filter(this.#has(relation, constraint, true));
  }

  /**
   * Applies one of the model's `static scopes`, or a function. No `orWhere` escapes its conditions.
   *
   * ```ts
   * Post.query().scope('published').scope((posts) => posts.where('authorId', user.id));
   * ```
   */
  scope<K extends ScopeName<M>>(
    name: K,
    ...args: ScopeArguments<M, K>
  ): Query<M, Scoped<M, Row, K>>;
  scope(constraint: Constraint<M>): Query<M, Row>;
  scope(which: unknown, ...args: unknown[]): unknown {
    const scope = typeof which === 'function' ? which : namedScope(this.state.definition, which);
    const constrain = this.constrainer((query: unknown) => scope(query, ...args));
    return this.derive(applyScope(this.state, constrain));
  }

  withTrashed(): Query<M, Row> {
    return this.derive({ ...this.state, trashed: 'with' });
  }

  onlyTrashed(): Query<M, Row> {
    deletedAtOf(this.state.definition);
    return this.derive({ ...this.state, trashed: 'only' });
  }

  /** @internal */
  static stateOf<M, Row>(query: FilterBuilder<M, Row>): QueryState {
    return query.state;
  }

  /** @internal For `load`, which takes a constraint as `with` does. */
  static constrainerOf(query: FilterBuilder<unknown, unknown>, constraint: unknown): Constrain {
    return query.constrainer(constraint);
  }

  /** A caller's function on queries, as one on their states. */
  protected constrainer(constraint: unknown): Constrain {
    return (state) => {
      if (constraint === undefined) return state;
      if (typeof constraint !== 'function') {
        throw new InvalidQuery(
          `Name one relation at a time. Only a function may follow it, not ${quoted(constraint)}.`,
        );
      }
      const query: unknown = constraint(this.derive(state));
      if (query instanceof FilterBuilder) return query.state;
      throw new InvalidQuery(
        'Queries are immutable, so the callback must return the one it built.',
      );
    };
  }

  #filter(clause: Clause): Query<M, Row> {
    return this.derive(addFilter(this.state, clause));
  }

  #clause(args: unknown[]): Clause {
    const [first] = args;
    if (args.length > 1) return comparison(args);
    if (typeof first !== 'function') return matchAll(first);
    return asOneClause(this.constrainer(first)(blankState(this.state.definition)));
  }

  #among(column: string, values: unknown, not: boolean): Clause {
    if (values instanceof FilterBuilder) return inSubquery(column, values.state, not);
    return inList(column, values as Iterable<unknown>, not);
  }

  #has(relation: string, constraint: unknown, not: boolean): Clause {
    const ways = variantsOf(this.state.definition, relation).map((link) => ({
      link,
      related: this.constrainer(constraint)(blankState(link.target)),
    }));
    return (context) => {
      const or = ways.map(({ link, related }) => hasRelated(link, related, context));
      return not ? fragment`not ${{ or }}` : { or };
    };
  }
}
