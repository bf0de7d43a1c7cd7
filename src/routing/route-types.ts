import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Dto } from '../dto/dto.ts';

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
  /** The values of a DTO that is written in YAML. */
  fields?: unknown;
  /** The type of a DTO class, or of another Standard Schema. */
  schema?: unknown;
  /** The action runs on invalid input too, and then has no DTO. */
  lenient?: true;
}

type Untyped = [keyof Routes] extends [never] ? true : false;
type ShapeOf<Name extends keyof Routes> = Routes[Name] & RouteShape;

export type RouteName = Untyped extends true ? string : keyof Routes & string;

/** `number`, once a route has a parameter that is an integer. */
type OtherParams<Shape = Routes[keyof Routes]> = Shape extends { params: infer Params }
  ? Exclude<Params[keyof Params], string>
  : never;

export type ParamsOf<Name> = [Name] extends [never]
  ? Readonly<Record<string, string | OtherParams>>
  : Name extends keyof Routes
    ? Routes[Name] extends { params: infer Params }
      ? Readonly<Params>
      : never
    : Readonly<Record<string, string>>;

/** Once routes are typed, a plain `Request` stands for any of them, so its DTO may be anything. */
export type DtoOf<Name> = Untyped extends true
  ? Readonly<Record<string, unknown>>
  : [Name] extends [never]
    ? unknown
    : Name extends keyof Routes
      ? GuardedBy<Routes[Name]> | (Routes[Name] extends { lenient: true } ? undefined : never)
      : unknown;

type GuardedBy<Shape> = Shape extends { fields: infer Fields }
  ? Dto<Fields> & Fields
  : Shape extends { schema: infer Schema }
    ? OutputOf<Schema>
    : undefined;

/** A subclass's `~standard` still names its base class, so a class gives its own instances. */
type OutputOf<Schema> = Schema extends (new (
  key: never,
) => infer Instance extends Dto)
  ? Instance
  : Schema extends StandardSchemaV1
    ? StandardSchemaV1.InferOutput<Schema>
    : unknown;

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
