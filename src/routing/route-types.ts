/**
 * The routes of the application, by name. `neuron types` fills this in, and from then on the
 * compiler checks route names, parameters and DTO fields.
 */
// biome-ignore lint/suspicious/noEmptyInterface: applications merge their routes into it
export interface Routes {}

/** What `neuron types` writes for each route. */
interface RouteShape {
  /** `postShow`, for `postShowPath` and `postShowUrl`. */
  helper: string;
  params: object;
  dto: unknown;
}

type Untyped = [keyof Routes] extends [never] ? true : false;
type ShapeOf<Name extends keyof Routes> = Routes[Name] & RouteShape;

export type RouteName = Untyped extends true ? string : keyof Routes & string;

export type ParamsOf<Name> = [Name] extends [never]
  ? Readonly<Record<string, string>>
  : Name extends keyof Routes
    ? Routes[Name] extends { params: infer Params }
      ? Readonly<Params>
      : never
    : Readonly<Record<string, string>>;

export type DtoOf<Name> = [Name] extends [never]
  ? Readonly<Record<string, unknown>>
  : Name extends keyof Routes
    ? Routes[Name] extends { dto: infer Dto }
      ? Dto
      : never
    : Readonly<Record<string, unknown>>;

type PathValue = string | number | bigint | boolean;
type QueryValue = PathValue | Date | null | undefined | readonly QueryValue[] | UrlValues;

/** Parameters of a route; whatever else it holds becomes the query. */
export interface UrlValues {
  readonly [name: string]: QueryValue;
}

export type UrlArguments<Name> = Name extends keyof Routes
  ? [keyof ParamsOf<Name>] extends [never]
    ? [values?: UrlValues]
    : [values: Record<keyof ParamsOf<Name>, PathValue | readonly PathValue[]> & UrlValues]
  : [values?: UrlValues];

/** A name that the compiler has checked cannot be unknown. */
export type UrlResult = Untyped extends true ? string | null : string;

/** `postShowPath` and `postShowUrl`, for each named route. */
export type NamedUrlHelpers = Untyped extends true
  ? { [helper: `${string}Path` | `${string}Url`]: (values?: UrlValues) => string }
  : {
      [Name in keyof Routes as `${ShapeOf<Name>['helper']}${'Path' | 'Url'}`]: (
        ...values: UrlArguments<Name>
      ) => string;
    };
