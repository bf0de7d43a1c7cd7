import type { ColumnName, ColumnsOf, InputOf, Inputs, Instance, ValueOf } from '../model/types.ts';
import type { Comparison } from '../sql/statement.ts';
import type { Query } from './query.ts';

export type Operator = Comparison | '<>' | 'like' | 'not like' | 'contains';
export type Direction = 'asc' | 'desc' | 'ASC' | 'DESC';
export type RawValue = string | number | bigint | boolean | Date | null;

/** A column of the model, or `table.column`. */
export type Reference<M> = ColumnName<M> | `${string}.${string}`;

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

export type FilterValue<M, K> = K extends keyof ColumnsOf<M> ? InputOf<M, K> : unknown;

// The result does not name `M`. Inferring from it would visit the static methods of related models,
// and one that calls `with` or `whereHas` would have no type of its own.
export type Constraint<M, Row = unknown> = (query: Query<M>) => Pick<Query<unknown, Row>, 'get'>;

/** An object of values that must all match, or a group in brackets. */
export type Criteria<M> = Inputs<ColumnsOf<M>> | Constraint<M>;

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

export type Selection<M> = Reference<M> | '*' | `${Reference<M>} as ${string}`;

type OwnNames<M, S> = S extends '*' | `${string}.*`
  ? ColumnName<M>
  : S extends `${string}.${infer Name}`
    ? Name
    : S;

type OtherValues<M, S extends string> = {
  [K in Exclude<S, ColumnName<M> | '*' | `${string}.*`> as K extends `${string} as ${infer Alias}`
    ? Alias
    : Exclude<
        OwnNames<M, K>,
        ColumnName<M>
      >]: K extends `${infer Name extends ColumnName<M>} as ${string}` ? ValueOf<M, Name> : unknown;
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
