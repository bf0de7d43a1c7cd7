import { NeuronError } from '../support/errors.ts';
import { parseSize } from '../support/scalars.ts';
import {
  type DescribedClass,
  type DtoOptions,
  type FieldDescription,
  type FieldType,
  isDtoClass,
} from './description.ts';
import type { Dto } from './dto.ts';
import type { Fields, InputOf, Kept, ValuesOf } from './dto-types.ts';
import { Field } from './field.ts';
import type { UploadedFile } from './uploaded-file.ts';

type Needed<Value, Input = Value> = Field<Value, 'required', Input>;
type Nested<T> = Needed<T, T extends Dto<infer Input> ? Input : T>;

interface ContentLimits {
  /** Bytes, or text such as `2mb`. */
  readonly maxSize?: number | string;
  /** Such as `application/pdf` or `image/*`. SVG passes only as `image/svg+xml`. */
  readonly types?: readonly string[];
}

/** The types of field. Each is required until `.optional()` or `.default()` says otherwise. */
export const field = {
  string: (): Needed<string> => of('string'),
  integer: (): Needed<number> => of('integer'),
  float: (): Needed<number> => of('float'),
  numeric: (): Needed<number> => of('numeric'),
  boolean: (): Needed<boolean> => of('boolean'),
  /** An exact amount, held as text: `'12.50'`. */
  currency: (): Needed<string, string | number> => of('currency'),
  /** A calendar day, held as `YYYY-MM-DD`. `format` names another spelling, such as `d/m/Y`. */
  date: (options?: { format?: string }): Needed<string> => of('date', options),
  dateTime: (): Needed<Date, Date | string> => of('date_time'),
  /** Held as `HH:MM:SS`. */
  time: (): Needed<string> => of('time'),
  email: (): Needed<string> => of('email'),
  uuid: (): Needed<string> => of('uuid'),
  ipAddress: (options?: { version?: 4 | 6 }): Needed<string> => of('ip_address', options),
  url: (options?: { schemes?: readonly string[] }): Needed<string> => of('url', options),
  name: (): Needed<string> => of('name'),
  phoneNumber: (options?: { format?: 'international' }): Needed<string> =>
    of('phone_number', options),
  usPhoneNumber: (): Needed<string> => of('us_phone_number'),
  intlPhoneNumber: (): Needed<string> => of('intl_phone_number'),
  ein: (): Needed<string> => of('ein'),
  upc: (): Needed<string> => of('upc'),
  base64: (): Needed<string> => of('base64'),
  /** An image as base64 or a data URI. For an upload, use `file`. */
  image: (limits?: ContentLimits): Needed<string> => of('image', contentLimits(limits)),
  file: (limits?: ContentLimits): Needed<UploadedFile> => of('file', contentLimits(limits)),
  any: (): Needed<unknown> => of('any'),

  enum<const Member extends string | number>(members: readonly Member[]): Needed<Member> {
    const types = members.map((member) => (Number.isInteger(member) ? 'integer' : typeof member));
    const numberType = types.includes('number') ? 'float' : 'integer';
    return of(types.includes('string') ? 'string' : numberType, { enum: [...members] });
  },

  instanceOf<T>(Class: abstract new (...args: never[]) => T): Needed<T> {
    return of('any', { instanceOf: Class });
  },

  array<Value = unknown, Input = Value>(items?: {
    readonly '~types': { value: Value; input: Input };
  }): Needed<readonly Value[], readonly Input[]> {
    return of('array', { items: items && descriptionOf('items', items) });
  },

  /** A nested plain object. With no fields, it keeps whatever it is given. */
  object: ((fields?: Fields, options?: DtoOptions) => {
    const unknownKeys = fields ? undefined : 'keep';
    return of('object', {
      shape: { unknownKeys, ...options, fields: describeFields(fields ?? {}) },
    });
  }) as {
    (): Needed<Readonly<Record<string, unknown>>>;
    <F extends Fields, const Options extends DtoOptions = DtoOptions>(
      fields: F,
      options?: Options,
    ): Needed<ValuesOf<F> & Kept<Options>, InputOf<F> & Kept<Options>>;
  },

  /** A nested DTO. Give a function for a class that is defined later, or for the class itself. */
  dto: ((target: DescribedClass | (() => DescribedClass)) => {
    if (isDtoClass(target)) return of('dto', { target: () => target });
    if (typeof target === 'function') return of('dto', { target });
    const message =
      'field.dto() takes a DTO class. In an import cycle, write field.dto(() => Name).';
    throw new NeuronError('E_INVALID_DTO', message);
  }) as {
    <T extends object>(target: DescribedClass<T> | (() => DescribedClass<T>)): Nested<T>;
    <T extends object>(target: () => unknown): Needed<T, T | Readonly<Record<string, unknown>>>;
  },
};

export function describeFields(fields: Fields): Map<string, FieldDescription> {
  return new Map(Object.entries(fields).map(([name, each]) => [name, descriptionOf(name, each)]));
}

function descriptionOf(name: string, candidate: unknown): FieldDescription {
  if (candidate instanceof Field) return candidate['~description'];
  const message = `"${name}" is not a field. Make one with a call such as field.string().`;
  throw new NeuronError('E_INVALID_DTO', message);
}

function of<F>(type: FieldType, rest?: Partial<FieldDescription>): F {
  return new Field({ ...rest, type, required: true }) as F;
}

function contentLimits({ maxSize, types }: ContentLimits = {}): Partial<FieldDescription> {
  if (maxSize === undefined) return { types };
  const bytes = parseSize(String(maxSize));
  if (bytes !== undefined) return { maxSize: bytes, types };
  throw new NeuronError(
    'E_INVALID_DTO',
    `maxSize "${maxSize}" is not a size such as 500kb or 2mb.`,
  );
}
