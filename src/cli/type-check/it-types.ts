// The types of a template's `it`. Only the code that the checker generates imports most of them.

import type { ViewValues } from '../../application/plugins/plugin.ts';
import type { ProblemDetails } from '../../http/errors/problem.ts';
import type { HttpResponse } from '../../http/response.ts';
import type { ParamsOf, RouteName, UrlArguments } from '../../routing/route-types.ts';
import type { UrlHelper } from '../../routing/url-helper.ts';
import type { Session, SessionData } from '../../session/session.ts';
import type { SafeHtml } from '../../support/text/html.ts';
import type { FieldOptions } from '../../views/forms/field-writer.ts';
import type { Form } from '../../views/forms/form.ts';
import type { FormOptions } from '../../views/forms/form-options.ts';
import type { FieldView } from '../../views/forms/markup.ts';
import type { PageNumbers, PaginationOptions } from '../../views/pagination.ts';
import type { Markup } from '../../views/templates/output.ts';
import type { Helpers } from '../../views/templates/template.ts';

export type { Helpers, Markup, ViewValues };

// biome-ignore lint/suspicious/noExplicitAny: what cannot be known must raise no alarm
export type Unchecked = any;

/** `Below`, where `Above` has no member of the name. */
export type Over<Below, Above> = Omit<Below, keyof Above> & Above;

/** The `it` of a template whose data is not known. */
export type Open<Known> = Known & { [name: string]: Unchecked };

/** The `it` of a template with this data. What only some renders give may be undefined. */
export type It<Below, Data> = [Data] extends [never]
  ? Open<Below>
  : unknown extends Data
    ? Open<Below>
    : ItOfEach<Over<{ [Name in KeysOf<Data>]?: undefined }, Below>, Data>;

type ItOfEach<Below, Data> = Data extends unknown
  ? string extends keyof Data
    ? Open<Writable<Over<Below, Named<Data>>>>
    : Writable<Over<Below, Data>>
  : never;

type KeysOf<Data> = Data extends unknown ? keyof Named<Data> : never;
type Named<T> = { [Name in keyof T as string extends Name ? never : Name]: T[Name] };
type Writable<T> = { -readonly [Name in keyof T]: Usable<T[Name]> };
/** A template has no annotations with which to say what an unknown value is. */
type Usable<Value> = unknown extends Value ? Unchecked : Value;

/** What a page may set as `it[Name]`, for a layout that declares `Layout`. */
export type Settable<Layout, Name> = Name extends keyof Layout ? Layout[Name] : Unchecked;

/** The data that a route's `view` gets from an action. */
export type ResultOf<Action> = Action extends (...args: never[]) => infer Result
  ? DataIn<Awaited<Result>>
  : Unchecked;

type DataIn<Result> = Result extends HttpResponse | Error
  ? never
  : Result extends object
    ? [keyof Result] extends [never]
      ? Unchecked
      : Result
    : unknown extends Result
      ? Unchecked
      : Record<never, never>;

/** The data of the templates that the framework renders. */
export interface BuiltInData {
  error: ProblemDetails;
  form_field: FieldView;
  form_errors: { errors: readonly string[] };
  pagination: PageNumbers & {
    links: ({ page: number; url: string; current: boolean } | null)[];
    previous: string | undefined;
    next: string | undefined;
  };
}

/** What the framework gives every template. `Fields` has the paths of each route's form. */
export interface CoreValues<Fields> {
  urlHelper: UrlHelper;
  session: {
    get<Name extends string>(name: Name): Usable<SessionData[Name]> | undefined;
  } & Session;
  flash: Readonly<Record<string, Unchecked>>;
  markdown: Helpers['markdown'];
  pagination(numbers: PageNumbers, options?: PaginationOptions): SafeHtml | '';
  form<Name extends string, Only extends string = never, Except extends string = never>(
    route: OneOf<Name, RouteName>,
    ...options: FormArguments<Name, OptionsOf<PathsOf<Fields, Name>, Only, Except>>
  ): FormWith<PathsOf<Fields, Name>>;
}

/** A name that is written out must be known. One that is worked out may be any. */
type OneOf<Given, Known> = string extends Given ? Given : Given extends Known ? Given : Known;

type PathsOf<Fields, Name> = string extends Name
  ? string
  : Name extends keyof Fields
    ? Fields[Name] & string
    : string;

interface OptionsOf<Path extends string, Only, Except>
  extends Omit<FormOptions, 'only' | 'except' | 'fields'> {
  readonly only?: readonly OneOf<Only, Path>[];
  readonly except?: readonly OneOf<Except, Path>[];
  readonly fields?: { readonly [Each in Path]?: FieldOptions };
}

/** Of several routes, only the parameters that all have are demanded. */
type FormArguments<Name, Options> = string extends Name
  ? [options?: Options]
  : [Name] extends [RouteName]
    ? [] extends UrlArguments<Name>
      ? [options?: Options]
      : [options: Options & { readonly params: Record<keyof ParamsOf<Name>, unknown> }]
    : [options?: Options];

type FormWith<Path> = SafeHtml &
  Omit<Form, 'field' | 'parts'> & {
    field<Given extends string>(path: OneOf<Given, Path>, options?: FieldOptions): SafeHtml;
    parts<Given extends string>(path: OneOf<Given, Path>, options?: FieldOptions): FieldView;
  };

/** Takes the data of a use of a template, and then the values that the template gets besides. */
export type Use<Declared> = <Data extends Partial<Declared> & object>(
  data: Data,
) => (
  besides: Omit<Declared, [keyof Data] extends [never] ? never : keyof Data> & object,
) => boolean;

/** What a partial gets of `it`, where the code around its use has narrowed some members. */
export type Inherit<Added = unknown> = <Whole, Narrowed>(
  it: Whole,
  narrowed: Narrowed,
) => string extends keyof Whole
  ? Unchecked
  : Writable<Over<Whole, Pick<Narrowed, keyof Narrowed & keyof Whole>> & Added>;
