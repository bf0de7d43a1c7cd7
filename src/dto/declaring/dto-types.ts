import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { ValidationOptions } from '../compile/run.ts';
import type { DESCRIPTION, DtoDescription, DtoOptions, Verdict } from '../description.ts';
import type { Dto } from '../dto.ts';
import type { Draft, DraftLists } from '../instances/draft.ts';
import type { ValidationResult } from '../validation/validation-error.ts';
import type { Field, Presence } from './field.ts';

interface AnyField {
  readonly '~types': { value: unknown; presence: Presence; input: unknown };
}
export type Fields = Readonly<Record<string, AnyField>>;

type Flat<T> = { [Key in keyof T]: T[Key] } & {};
type Having<F extends Fields, P extends Presence> = {
  [Key in keyof F]: F[Key]['~types']['presence'] extends P ? Key : never;
}[keyof F];

/** What an instance holds. */
export type ValuesOf<F extends Fields> = Flat<
  { readonly [Key in Exclude<keyof F, Having<F, 'optional'>>]: F[Key]['~types']['value'] } & {
    readonly [Key in Having<F, 'optional'>]?: F[Key]['~types']['value'];
  }
>;

/** What code gives to make one. */
export type InputOf<F extends Fields> = Flat<
  { [Key in Having<F, 'required'>]: F[Key]['~types']['input'] } & {
    [Key in Exclude<keyof F, Having<F, 'required'>>]?: F[Key]['~types']['input'];
  }
>;

export type Kept<Options> = Options extends { unknownKeys: 'keep' }
  ? Readonly<Record<string, unknown>>
  : unknown;

type Optional<F extends Fields> = {
  [Key in keyof F]: Field<F[Key]['~types']['value'], 'optional', F[Key]['~types']['input']>;
};
/** `Extra` comes first, because it may hold a base class, and inference reads the last `Dto`. */
type Instance<F extends Fields, Extra> = Extra & Dto<InputOf<F> & OpenPart<Extra>> & ValuesOf<F>;
type OpenPart<Extra> = string extends keyof Extra ? Readonly<Record<string, unknown>> : unknown;
type Class<T> = new (key: never) => T;

/** `Omit` turns methods into properties, which cannot be overridden, so it is the last resort. */
type Inherited<T, F, More> = [keyof F & keyof More] extends [never]
  ? T
  : string extends keyof T
    ? Readonly<Record<string, unknown>>
    : Omit<T, keyof F | keyof Dto>;

/** A class made by `dto()` or `loadDto()`. */
export interface DtoClass<F extends Fields = Fields, Extra = unknown> {
  new (key: never): Instance<F, Extra>;
  readonly [DESCRIPTION]: DtoDescription;
  readonly '~standard': StandardSchemaV1.Props<InputOf<F>, Instance<F, Extra>> &
    StandardJSONSchemaV1.Props<InputOf<F>, Instance<F, Extra>>;

  /** Takes an object, JSON text or anything with `toJSON`. Throws `ValidationError`. */
  from<T>(this: Class<T>, input: unknown, options?: ValidationOptions): T;
  /** As `from`, but gives the errors back. */
  safeFrom<T>(this: Class<T>, input: unknown, options?: ValidationOptions): ValidationResult<T>;
  /** As `from`, for a DTO with asynchronous checks. */
  fromAsync<T>(this: Class<T>, input: unknown, options?: ValidationOptions): Promise<T>;
  safeFromAsync<T>(
    this: Class<T>,
    input: unknown,
    options?: ValidationOptions,
  ): Promise<ValidationResult<T>>;
  /** One instance for each row. The paths of a `ValidationError` begin with the row's index. */
  collection<T>(this: Class<T>, rows: unknown, options?: ValidationOptions): readonly T[];
  /** `draft<'mutable'>()` types its lists so that `draft.items.push(…)` compiles. */
  draft<Lists extends DraftLists = 'readonly'>(
    start?: Partial<InputOf<F>>,
  ): Draft<InputOf<F>, Lists>;
  /** A mutable one, to fill step by step. `from(draft)` finishes it. */
  draft(start?: Partial<InputOf<F>>): Draft<InputOf<F>>;
  /** JSON Schema 2020-12 of the input, or of what `toJSON()` gives. */
  jsonSchema(side?: 'input' | 'output'): Record<string, unknown>;

  /** A subclass with further or replaced fields. */
  extend<T, More extends Fields, const Options extends DtoOptions = DtoOptions>(
    this: Class<T>,
    fields: More,
    options?: Options,
  ): DtoClass<Flat<Omit<F, keyof More> & More>, Inherited<T, F, More> & Kept<Options>>;
  pick<Name extends keyof F & string>(...names: Name[]): DtoClass<Pick<F, Name>, OpenPart<Extra>>;
  omit<Name extends keyof F & string>(...names: Name[]): DtoClass<Omit<F, Name>, OpenPart<Extra>>;
  /** Every field may be absent, and none has a default: the input of a PATCH. */
  partial(): DtoClass<Optional<F>, OpenPart<Extra>>;

  /**
   * A rule about several fields, which reports on one.
   *
   * ```ts
   * dto({ start: field.date(), end: field.date() })
   *   .check('end', ({ start, end }) => end >= start, 'The end is before the start.');
   * ```
   */
  check<Self>(
    this: Self,
    field: keyof F & string,
    rule: (values: ValuesOf<F> & Extra) => Verdict,
    message?: string,
  ): Self;
  /** Lets an outside validator judge the whole object. */
  check<Self>(this: Self, schema: StandardSchemaV1): Self;

  /** Values made from the fields, and from each other. */
  compute<T, Computed extends Record<string, unknown>>(
    this: Class<T>,
    formulas: { [Name in keyof Computed]: (values: ValuesOf<F> & Extra) => Computed[Name] },
  ): DtoClass<F, T & Readonly<Computed>>;
}
