// biome-ignore-all lint/complexity/noThisInStatic: `this` is the subclass that a user calls
import type { InspectOptions } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { checkedDtoOptions, checkedNames, checkedRule, refuseCall } from './arguments.ts';
import type { ValidationOptions } from './compile/run.ts';
import {
  checked,
  partialOf,
  requireFields,
  selectFields,
  withOutputStyle,
} from './declaring/derive.ts';
import type { DtoClass, Fields, Kept } from './declaring/dto-types.ts';
import { describeFields } from './declaring/fields.ts';
import {
  type Check,
  classOf,
  DESCRIPTION,
  type DescribedClass,
  type DtoDescription,
  type DtoOptions,
  describeDto,
} from './description.ts';
import { withChanges } from './instances/changes.ts';
import { createDraft, draftValues, isDraft } from './instances/draft.ts';
import { CONSTRUCT, INSPECT } from './instances/instance.ts';
import { toInspected, toOutput } from './instances/output.ts';
import { jsonSchemaOf } from './json-schema.ts';
import { standardProps } from './validation/standard-schema.ts';
import { atOnce, validate, validateList } from './validation/validate.ts';
import { valueOrThrow } from './validation/validation-error.ts';

const CACHE_KEY = Symbol.for('neuron.cacheKey');

type FieldName<T> = Exclude<keyof T & string, keyof Dto>;

/** What every instance can do. Its values are its own properties, and it is frozen. */
export class Dto<Input = never> {
  /** Only a type: it lets `field.dto()` infer what a nested DTO takes. */
  declare protected readonly '~input': (input: Input) => void;

  constructor(key: never) {
    if (key === CONSTRUCT) return;
    const message = `A DTO is made with ${new.target.name}.from(input), not with new.`;
    throw new NeuronError('E_INVALID_DTO', message);
  }

  /** A validated copy with some fields changed. `undefined` removes an optional one. */
  with(changes: Partial<Input>): this {
    return withChanges(this, changes) as this;
  }

  /** These fields as a plain object, with their real values. */
  only<Name extends FieldName<this>>(...names: Name[]): Pick<this, Name> {
    return select(this, 'only', names);
  }

  /** The other fields as a plain object, with their real values. */
  except<Name extends FieldName<this>>(...names: Name[]): Omit<this, Name | keyof Dto> {
    return select(this, 'except', names);
  }

  /** Leaves hidden fields out, masks sensitive ones, and uses the output keys. */
  toJSON(): Record<string, unknown> {
    return toOutput(describeDto(classOf(this)), this);
  }
}

/** The static side, which `DtoClass` types for users, and the hooks that they never call. */
class Described extends Dto {
  static readonly [DESCRIPTION]: DtoDescription = { fields: new Map() };

  static get '~standard'() {
    return standardProps(this);
  }

  static from(input: unknown, options?: ValidationOptions) {
    return valueOrThrow(atOnce(read(this, input, options), this));
  }

  static safeFrom(input: unknown, options?: ValidationOptions) {
    return atOnce(read(this, input, options), this, 'safeFromAsync()');
  }

  static async fromAsync(input: unknown, options?: ValidationOptions) {
    return valueOrThrow(await read(this, input, options));
  }

  static async safeFromAsync(input: unknown, options?: ValidationOptions) {
    return read(this, input, options);
  }

  static collection(rows: unknown, options?: ValidationOptions) {
    return valueOrThrow(atOnce(validateList(this, rows, options), this));
  }

  static draft(start?: object) {
    return createDraft(this, start);
  }

  static jsonSchema(side: 'input' | 'output' = 'input') {
    return jsonSchemaOf(this, side);
  }

  static extend(more: Fields, options?: DtoOptions) {
    const base = this[DESCRIPTION];
    checkedDtoOptions('extend()', options);
    const fields = new Map([...base.fields, ...describeFields(more)]);
    const messages = { ...base.messages, ...options?.messages };
    return subclass(this, checked({ ...base, ...options, messages, fields }));
  }

  static pick(...names: string[]) {
    return defineDto(selectFields(this[DESCRIPTION], 'pick', names));
  }

  static omit(...names: string[]) {
    return defineDto(selectFields(this[DESCRIPTION], 'omit', names));
  }

  static partial() {
    return defineDto(partialOf(this[DESCRIPTION]));
  }

  static check(subject: string | StandardSchemaV1, test: Check['test'], message?: string) {
    const base = this[DESCRIPTION];
    if (typeof subject === 'string') requireFields(base, [subject]);
    else if (test !== undefined)
      refuseCall('check()', 'takes the name of a field before its rule.');
    const check =
      typeof subject === 'string' ? { field: subject, test, message } : { test: subject };
    checkedRule(check.test);
    return subclass(this, { ...base, checks: [...(base.checks ?? []), check] });
  }

  static compute(formulas: Record<string, (values: never) => unknown>) {
    const base = this[DESCRIPTION];
    const computed = new Map([...(base.computed ?? []), ...Object.entries(formulas)]);
    return subclass(this, checked({ ...base, computed }));
  }

  [INSPECT](depth: number, options: InspectOptions, inspect: typeof import('node:util').inspect) {
    const Class = classOf(this);
    if (depth < 0) return `[${Class.name}]`;
    return `${Class.name} ${inspect(toInspected(describeDto(Class), this), { ...options, depth })}`;
  }

  [CACHE_KEY]() {
    return { ...this };
  }
}

/**
 * Declares a DTO. Extend the result to name it, and to add methods and getters.
 *
 * ```ts
 * class SignUp extends dto({ email: field.email(), age: field.integer().optional() }) {}
 * const signUp = SignUp.from(body);
 * ```
 */
export function dto<F extends Fields, const Options extends DtoOptions = DtoOptions>(
  fields: F,
  options?: Options,
): DtoClass<F, Kept<Options>> {
  checkedDtoOptions('dto()', options);
  return defineDto(checked({ ...options, fields: describeFields(fields) })) as never;
}

/** A class for a description that has been checked. */
export function defineDto(description: DtoDescription, name = 'Dto'): DtoClass {
  return subclass(Described, description, name);
}

function subclass(Base: typeof Described, description: DtoDescription, name = Base.name): DtoClass {
  const Class = class extends Base {
    static override readonly [DESCRIPTION] = withOutputStyle(description);
  };
  return Object.defineProperty(Class, 'name', { value: name }) as never;
}

function read(Class: DescribedClass, input: unknown, options?: ValidationOptions) {
  if (isDraft(input)) return validate(Class, draftValues(input), options, true);
  return validate(Class, input, options);
}

function select<T>(instance: object, method: 'only' | 'except', names: readonly string[]): T {
  const description = describeDto(classOf(instance));
  // A misspelt name would hand out the very secret that except() was to hold back.
  const absent = checkedNames(`${method}()`, names).filter((name) => !(name in instance));
  if (description.unknownKeys !== 'keep') requireFields(description, absent);
  const isWanted = ([name]: [string, unknown]) => names.includes(name) === (method === 'only');
  return Object.fromEntries(Object.entries(instance).filter(isWanted)) as T;
}
