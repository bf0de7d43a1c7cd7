import type {
  ColumnName,
  ColumnsOf,
  InputOf,
  Inputs,
  Instance,
  NumericName,
  SnakeCase,
  ValueOf,
} from '../model/types.ts';
import type { Comparison } from '../sql/statement.ts';
import type { Query } from './query.ts';

export type Operator = Comparison | '<>' | 'like' | 'not like' | 'contains';
export type Direction = 'asc' | 'desc' | 'ASC' | 'DESC';
export type RawValue = string | number | bigint | boolean | Date | null;

/** A column by its property, or in snake_case. */
export type Spelling<M> = ColumnName<M> | SnakeCase<ColumnName<M>>;

type BySnakeCase<M> = { [K in ColumnName<M> as SnakeCase<K>]: K };

/** The property that `K` spells. Any other name stays as it is. */
export type PropertyOf<M, K> =
  K extends ColumnName<M> ? K : K extends keyof BySnakeCase<M> ? BySnakeCase<M>[K] : K;

export type Numeric<M> = NumericName<ColumnsOf<M>> | SnakeCase<NumericName<ColumnsOf<M>>>;

/** Any of the columns, as a filter or a change to many rows takes them. */
export type ColumnValues<M> = Inputs<ColumnsOf<M>> & {
  readonly [K in keyof ColumnsOf<M> as Exclude<SnakeCase<K>, K>]?: InputOf<M, K>;
};

/** A column of the model, or `table.column`. */
export type Reference<M> = Spelling<M> | `${string}.${string}`;

/** Also a place in a JSON column: `settings->theme`. */
export type Filterable<M> = Reference<M> | `${Spelling<M>}->${string}`;

/** Also a count or another value that the query has added to its rows. */
export type Sortable<M, Row> = Reference<M> | (Exclude<keyof Row, keyof Instance<M>> & string);

export type Aggregate<M> =
  'count(*)' | `${'count' | 'sum' | 'avg' | 'min' | 'max'}(${Reference<M>})`;

/** A literal must be one of `Known`. Text from a request passes, and is checked when it runs. */
export type OrText<Given extends string, Known> = string extends Given
  ? Given
  : Given extends Known
    ? Given
    : Known;

type InputAt<M, K> = K extends keyof ColumnsOf<M> ? InputOf<M, K> : unknown;
type ValueAt<M, K> = K extends keyof ColumnsOf<M> ? ValueOf<M, K> : unknown;

export type FilterValue<M, K> = InputAt<M, PropertyOf<M, K>>;

/** A list of values, or a query that selects them. */
export type Among<M, K> = Iterable<FilterValue<M, K>> | Pick<Query<unknown, unknown>, 'get'>;

// The result does not name `M`. Inferring from it would visit the static methods of related models,
// and one that calls `with` or `whereHas` would have no type of its own.
export type Constraint<M, Row = unknown> = (query: Query<M>) => Pick<Query<unknown, Row>, 'get'>;

/** An object of values that must all match, or a group in brackets. */
export type Criteria<M> = ColumnValues<M> | Constraint<M>;

// With `infer`, a scope that uses another would have no type of its own.
type ScopesOf<M> = 'scopes' extends keyof M ? M['scopes'] : unknown;
type ScopeAt<M, K> = K extends keyof ScopesOf<M> ? ScopesOf<M>[K] : unknown;

export type ScopeName<M> = unknown extends M ? string : keyof ScopesOf<M> & string;

export type ScopeArguments<M, K> =
  ScopeAt<M, K> extends (query: never, ...args: infer Args) => void ? Args : unknown[];

/** `Row`, with the relations and counts that the scope loads. */
export type Scoped<M, Row, K> =
  ScopeAt<M, K> extends (...args: never) => { get(): Promise<(infer Each)[]> }
    ? keyof Each extends keyof Instance<M>
      ? Row
      : Row & Omit<Each, keyof Instance<M>>
    : Row;

type Call<
  Name extends string,
  Argument extends string = string,
> = `${Name | Uppercase<Name>}(${Argument})`;
type AnyCall = Call<'count' | 'sum' | 'avg' | 'min' | 'max'>;

export type Selection<M> =
  Reference<M> | '*' | AnyCall | `${Reference<M> | AnyCall} ${'as' | 'AS'} ${string}`;

type OwnNames<M, S> = S extends '*' | `${string}.*`
  ? ColumnName<M>
  : S extends `${string}(${string}`
    ? never
    : PropertyOf<M, S extends `${string}.${infer Name}` ? Name : S>;

type NameOfOther<M, S> = S extends `${string} ${'as' | 'AS'} ${infer Alias}`
  ? Alias
  : S extends `${infer Name}(${string}`
    ? Lowercase<Name>
    : Exclude<OwnNames<M, S>, ColumnName<M>> & string;

type ValueOfOther<M, S> = S extends `${infer Value} ${'as' | 'AS'} ${string}`
  ? ValueOfOther<M, Value>
  : S extends Call<'count'>
    ? number
    : S extends Call<'avg'>
      ? number | null
      : S extends `${string}(${infer Column})`
        ? ValueAt<M, PropertyOf<M, Column>> | null
        : ValueAt<M, PropertyOf<M, S>>;

type OtherValues<M, S extends string> = {
  [K in Exclude<S, Spelling<M> | '*' | `${string}.*`> as NameOfOther<M, K>]: ValueOfOther<M, K>;
};

export type Selected<M, Row, S extends string> = Omit<Row, Exclude<ColumnName<M>, OwnNames<M, S>>> &
  OtherValues<M, S>;

export type AlsoSelected<M, Row, S extends string> = Row & {
  [K in Extract<ColumnName<M>, OwnNames<M, S>>]: ValueOf<M, K>;
} & OtherValues<M, S>;

export interface Page<Row> {
  readonly page: number;
  readonly pageSize: number;
  /** The number of rows on all pages. */
  readonly total: number;
  readonly pages: number;
  readonly collection: Row[];
}

export interface CursorPage<Row> {
  readonly pageSize: number;
  /** Null on the last page. */
  readonly nextCursor: string | null;
  /** Null on the first page. */
  readonly previousCursor: string | null;
  readonly collection: Row[];
}
