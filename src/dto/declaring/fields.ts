import { NeuronError } from '../../support/errors/neuron-error.ts';
import { isPlainObject } from '../../support/objects.ts';
import { camelCase } from '../../support/text/naming.ts';
import { parseSize } from '../../support/text/scalars.ts';
import { checkedDtoOptions, checkedList, checkedOptions, refuseCall } from '../arguments.ts';
import {
  type DescribedClass,
  type DtoOptions,
  type FieldDescription,
  type FieldType,
  isDtoClass,
} from '../description.ts';
import type { Dto } from '../dto.ts';
import type { UploadedFile } from '../uploads/uploaded-file.ts';
import type { Fields, InputOf, Kept, ValuesOf } from './dto-types.ts';
import { Field } from './field.ts';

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
  string: plain<string>('string'),
  integer: plain<number>('integer'),
  float: plain<number>('float'),
  numeric: plain<number>('numeric'),
  boolean: plain<boolean>('boolean'),
  /** An exact amount, held as text: `'12.50'`. */
  currency: plain<string, string | number>('currency'),
  /** A calendar day, held as `YYYY-MM-DD`. `format` names another spelling, such as `d/m/Y`. */
  date: (options?: { format?: string }): Needed<string> =>
    of('date', checkedOptions('field.date()', options, ['format'])),
  dateTime: plain<Date, Date | string>('date_time'),
  /** Held as `HH:MM:SS`. */
  time: plain<string>('time'),
  email: plain<string>('email'),
  uuid: (options?: { version?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 }): Needed<string> =>
    of('uuid', checkedOptions('field.uuid()', options, ['version'])),
  ipAddress: (options?: { version?: 4 | 6 }): Needed<string> =>
    of('ip_address', checkedOptions('field.ipAddress()', options, ['version'])),
  url: (options?: { schemes?: readonly string[] }): Needed<string> =>
    of('url', checkedOptions('field.url()', options, ['schemes'])),
  name: plain<string>('name'),
  phoneNumber: (options?: { format?: 'international' }): Needed<string> =>
    of('phone_number', checkedOptions('field.phoneNumber()', options, ['format'])),
  usPhoneNumber: plain<string>('us_phone_number'),
  intlPhoneNumber: plain<string>('intl_phone_number'),
  ein: plain<string>('ein'),
  upc: plain<string>('upc'),
  base64: plain<string>('base64'),
  /** An image as base64 or a data URI. For an upload, use `file`. */
  image: (limits?: ContentLimits): Needed<string> =>
    of('image', contentLimits('field.image()', limits)),
  file: (limits?: ContentLimits): Needed<UploadedFile> =>
    of('file', contentLimits('field.file()', limits)),
  any: plain<unknown>('any'),

  /** One of a list, or of the values of an object of constants. */
  enum<const Member extends string | number>(
    allowed: readonly Member[] | Readonly<Record<string, Member>>,
  ): Needed<Member> {
    const members = isPlainObject(allowed) ? constantsOf(allowed) : (allowed as readonly Member[]);
    const types = checkedList('field.enum()', members).map((member) =>
      Number.isInteger(member) ? 'integer' : typeof member,
    );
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
      shape: {
        unknownKeys,
        ...checkedDtoOptions('field.object()', options),
        fields: describeFields(fields ?? {}),
      },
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
  if (typeof fields !== 'object' || fields === null) {
    const message =
      'Fields are an object, such as { name: field.string() }. To nest a DTO, write field.dto(Name).';
    throw new NeuronError('E_INVALID_DTO', message);
  }
  return new Map(Object.entries(fields).map(([name, each]) => [name, descriptionOf(name, each)]));
}

function descriptionOf(name: string, candidate: unknown): FieldDescription {
  if (candidate instanceof Field) return candidate['~description'];
  const call = isDtoClass(candidate) ? `field.dto(${candidate.name})` : 'field.string()';
  const message = `"${name}" is not a field. Make one with a call such as ${call}.`;
  throw new NeuronError('E_INVALID_DTO', message);
}

/** Without the names that a numeric TypeScript enum also keeps under its numbers. */
function constantsOf(constants: Record<string, unknown>): unknown[] {
  const isName = ([key, value]: [string, unknown]): boolean =>
    typeof constants[String(value)] === 'number' && String(constants[String(value)]) === key;
  const entries = Object.entries(constants).filter((entry) => !isName(entry));
  return [...new Set(entries.map(([, value]) => value))];
}

/** The builder of a type that has no options. */
function plain<Value, Input = Value>(type: FieldType): () => Needed<Value, Input> {
  const advice = 'takes no options. Rules are methods, as in .length({ min: 3 }).optional().';
  return (...given: unknown[]) =>
    given.length === 0 ? of(type) : refuseCall(`field.${camelCase(type)}()`, advice);
}

function of<F>(type: FieldType, rest?: Partial<FieldDescription>): F {
  return new Field({ ...rest, type, required: true }) as F;
}

function contentLimits(call: string, limits: ContentLimits = {}): Partial<FieldDescription> {
  const { maxSize, types } = checkedOptions(call, limits, ['maxSize', 'types']);
  if (maxSize === undefined) return { types };
  const bytes = parseSize(String(maxSize));
  if (bytes !== undefined) return { maxSize: bytes, types };
  throw new NeuronError(
    'E_INVALID_DTO',
    `maxSize "${maxSize}" is not a size such as 500kb or 2mb.`,
  );
}
