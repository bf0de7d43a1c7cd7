import type { StandardSchemaV1 } from '@standard-schema/spec';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { Position } from '../support/errors/problems.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import { camelCase, humanize, snakeCase } from '../support/text/naming.ts';
import { say, sayOwn } from '../support/wording.ts';
import type { ValidationMessages } from './validation/messages.ts';

/** Types whose value is the text that was given, once it is found well formed. */
export const TEXT_TYPES = [
  'string',
  'email',
  'uuid',
  'ip_address',
  'url',
  'name',
  'phone_number',
  'us_phone_number',
  'intl_phone_number',
  'ein',
  'upc',
  'base64',
  'image',
] as const;
export const NUMBER_TYPES = ['integer', 'float', 'numeric'] as const;
export const TIME_TYPES = ['date', 'date_time', 'time'] as const;
export const FIELD_TYPES = [
  ...TEXT_TYPES,
  ...NUMBER_TYPES,
  ...TIME_TYPES,
  'boolean',
  'currency',
  'file',
  'array',
  'object',
  'dto',
  'any',
] as const;

export type FieldType = (typeof FIELD_TYPES)[number];
export type TextTransform = 'trim' | 'lowercase' | 'uppercase';

export interface Bounds<T = number> {
  readonly min?: T;
  readonly max?: T;
}

/** `true` passes, `false` fails, and a string fails with that message. */
export type Verdict = MaybePromise<boolean | string>;

export interface Check {
  readonly test: ((value: never) => Verdict) | StandardSchemaV1;
  readonly message?: string;
  /** For a check of a whole object: the field on which a failure is reported. */
  readonly field?: string;
}

/** The rows of a model that a value must be one of. A route's guard looks them up. */
export interface RowReference {
  /** A name in YAML, and a function that gives the class in code. */
  readonly model: string | (() => unknown);
  /** The column that holds the value; the primary key by default. */
  readonly column?: string;
  /** The column that a form shows for each row. */
  readonly label?: string;
  readonly at?: Position;
}

/** One field, as both YAML and the `field` builders describe it. */
export interface FieldDescription {
  readonly type: FieldType;
  /** Whether input must have it, unless there is a default. */
  readonly required: boolean;
  /** Set by `partial()`: it may be absent, but not empty. */
  readonly filled?: boolean;
  /** Only as declared; `acceptsNull` gives the answer. */
  readonly nullable?: boolean;
  /** Input that stands in for an absent value, or a function that gives it. */
  readonly default?: unknown;

  readonly label?: string;
  readonly description?: string;
  /** A hint for forms: `textarea`, `password`, `radio`, or any type of `<input>`. */
  readonly widget?: string;

  readonly length?: Bounds;
  readonly range?: Bounds<number | string | Date>;
  readonly precision?: number;
  readonly enum?: readonly unknown[];
  readonly notIn?: readonly unknown[];
  readonly references?: RowReference;
  readonly patterns?: readonly { readonly regex: RegExp; readonly message?: string }[];
  /** The spelling of a date, or `international` for a phone number. */
  readonly format?: string;
  /** Of an IP address or a UUID. */
  readonly version?: number;
  readonly schemes?: readonly string[];
  readonly maxSize?: number;
  /** The media types of a file or an image; `image/*` is allowed. */
  readonly types?: readonly string[];
  readonly instanceOf?: abstract new (...args: never[]) => unknown;

  /** Of an array. Without it, items may be anything. */
  readonly items?: FieldDescription;
  /** Of an object. */
  readonly shape?: DtoDescription;
  /** Of a nested DTO. A function, because a DTO may contain itself. */
  readonly target?: () => DescribedClass;

  readonly transforms?: readonly TextTransform[];
  readonly checks?: readonly Check[];
  readonly cast?: (value: never) => unknown;
  readonly afterCast?: AfterCast;
  /** Replaces each message that `messages` does not. */
  readonly message?: string;
  readonly messages?: ValidationMessages;

  /** The input key or dotted path, where it is not the field's name. */
  readonly from?: string;
  readonly aliases?: readonly string[];
  /** The output key, where it is not the field's name. */
  readonly to?: string;
  /** Keeps input from setting the field. */
  readonly input?: 'ignore' | 'reject';
  readonly hidden?: boolean;
  readonly sensitive?: boolean;
}

/** What judges the result of a cast, whose type is known only then, and perhaps casts it again. */
export type AfterCast = Pick<
  FieldDescription,
  'length' | 'range' | 'precision' | 'patterns' | 'checks' | 'cast' | 'afterCast'
>;

export interface DtoOptions {
  /** What becomes of input keys that no field reads. The default is `strip`. */
  readonly unknownKeys?: 'strip' | 'refuse' | 'keep';
  /** Writes the keys of `toJSON()` in snake_case. */
  readonly output?: 'snake_case';
  readonly messages?: ValidationMessages;
}

/** What guards, forms, generated types and OpenAPI all read. */
export interface DtoDescription extends DtoOptions {
  readonly fields: ReadonlyMap<string, FieldDescription>;
  readonly computed?: ReadonlyMap<string, (values: never) => unknown>;
  readonly checks?: readonly Check[];
}

export const DESCRIPTION: unique symbol = Symbol.for('neuron.dto');

/** Any DTO class, whatever its fields. */
export interface DescribedClass<Instance extends object = object> {
  new (key: never): Instance;
  readonly [DESCRIPTION]: DtoDescription;
}

export function isDtoClass(value: unknown): value is DescribedClass {
  return typeof value === 'function' && DESCRIPTION in value;
}

export function isDto(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && isDtoClass(value.constructor);
}

export function classOf(instance: object): DescribedClass {
  return instance.constructor as DescribedClass;
}

export function describeDto(Class: DescribedClass): DtoDescription {
  if (isDtoClass(Class)) return Class[DESCRIPTION];
  throw new NeuronError('E_INVALID_DTO', 'Expected a class made by dto() or loadDto().');
}

/** The fields inside an `object` or a `dto` field. */
export function shapeOf(field: FieldDescription): DtoDescription | undefined {
  return field.target ? describeDto(field.target()) : field.shape;
}

/** A form sends an empty optional field as null, so such a field takes null unless it says not. */
export function acceptsNull(field: FieldDescription): boolean {
  if (field.nullable !== undefined) return field.nullable;
  return field.default === null || (!field.required && field.default === undefined);
}

export function refusesEmpty(field: FieldDescription): boolean {
  return (field.required || field.filled === true) && field.length?.min !== 0;
}

/** True when every instance has a value for the field. */
export function isAlwaysSet(field: FieldDescription): boolean {
  return field.default !== undefined || (field.required && !field.input);
}

/** `addressLine1` is written both as `address_line1` and as `address_line_1`. */
const KEY_STYLES = [
  snakeCase,
  camelCase,
  (key: string) => snakeCase(key).replace(/(\p{L})(\d)/gu, '$1_$2'),
];

/** Where input may hold the field, the preferred place first. Each is a list of keys. */
export function inputPaths(
  name: string,
  field: FieldDescription,
  parent?: DtoDescription,
): string[][] {
  const declared = [field.from === undefined ? [name] : field.from.split('.')];
  for (const alias of field.aliases ?? []) declared.push(alias.split('.'));
  const respelled = declared
    .flatMap((path) => KEY_STYLES.map((style) => path.map((key) => respell(key, style))))
    // Another spelling of this name may be the very name of a neighbour.
    .filter(([key = '', ...rest]) => rest.length > 0 || !parent?.fields.has(key));
  const distinct = new Map([...declared, ...respelled].map((path) => [JSON.stringify(path), path]));
  return [...distinct.values()];
}

/** The fields, and then the computed values. */
export function namesOf({ fields, computed }: DtoDescription): string[] {
  return [...fields.keys(), ...(computed?.keys() ?? [])];
}

export function outputKey(name: string, { fields, output }: DtoDescription): string {
  return fields.get(name)?.to ?? (output ? respell(name, snakeCase) : name);
}

export function labelOf(name: string, field?: FieldDescription): string {
  return field?.label ?? (humanize(name) || name);
}

/** The label in the visitor's language. */
export function sayLabel(
  name: string,
  field?: FieldDescription,
  english = labelOf(name, field),
): string {
  return sayOwn(field?.label) ?? say(`labels.${name}`) ?? english;
}

/** `_id` and `@type` are not `id` and `type`, so only keys that begin with a letter vary. */
function respell(key: string, style: (name: string) => string): string {
  return /^\p{L}[\p{L}\d_-]*$/u.test(key) ? style(key) : key;
}
