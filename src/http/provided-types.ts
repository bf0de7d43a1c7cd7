import type { Routes } from '../routing/route-types.ts';
import type { HttpResponse } from './response.ts';

/** What filters and `inject` hand on. Merge your own names into it to give them types. */
export interface Provided {
  readonly [name: string]: unknown;
}

/** What the filters of plugins hand on, by the name of the filter. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface FilterValues {}

/** Under `system.typed_filters`, `neuron types` gives every route its `filters`. */
type HasTypedFilters = [keyof Routes] extends [never]
  ? false
  : 'filters' extends keyof Routes[keyof Routes]
    ? true
    : false;

/** Under typed filters, a plain `Request` may be of a route that lacks any one value. */
type OnAnyRoute = HasTypedFilters extends true ? Partial<Provided> : Provided;

export type ProvidedOf<Name> = [Name] extends [never]
  ? OnAnyRoute
  : Name extends keyof Routes
    ? Routes[Name] extends { filters: infer Filters }
      ? Flat<FromFilters<Filters> & Declared<Routes[Name]>>
      : Provided & Declared<Routes[Name]>
    : Provided;

type Flat<T> = { readonly [Name in keyof T]: T[Name] };

/** The records of `load`, and the constants of `inject`. */
type Declared<Shape> = Shape extends { provided: infer Values } ? Values : unknown;

type FromFilters<Filters> = Filters extends [infer First, ...infer Rest]
  ? FromFilter<First> & FromFilters<Rest>
  : Record<never, never>;

/** A filter in JavaScript is `unknown`, and may give anything. One that is built in is its name. */
type FromFilter<Filter> = unknown extends Filter
  ? Provided
  : Filter extends keyof FilterValues
    ? FilterValues[Filter]
    : ValuesIn<Exclude<Awaited<ResultOf<Filter>>, HttpResponse | Error>>;

type ResultOf<Filter> = Filter extends abstract new () => infer Instance
  ? ResultOf<Instance>
  : Filter extends (request: never) => infer Result
    ? Result
    : Filter extends { before?(request: never): infer Result }
      ? unknown extends Result
        ? undefined
        : Result
      : undefined;

/** A filter that may also return nothing promises none of its values. */
type ValuesIn<Result> = [Extract<Result, object>] extends [never]
  ? unknown
  : [Result] extends [object]
    ? Result
    : Partial<Extract<Result, object>>;
