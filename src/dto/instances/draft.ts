import { NeuronError } from '../../support/errors/neuron-error.ts';
import { closest } from '../../support/errors/suggest.ts';
import { andThen, type MaybePromise } from '../../support/maybe-promise.ts';
import { isPlainObject, setOwn } from '../../support/objects.ts';
import { camelCase } from '../../support/text/naming.ts';
import { requireFields } from '../declaring/derive.ts';
import {
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  inputPaths,
  isDto,
  namesOf,
  shapeOf,
} from '../description.ts';
import { fromMap } from '../paths.ts';
import { atOnce, validate } from '../validation/validate.ts';
import type { ErrorsByPath } from '../validation/validation-error.ts';
import { INSPECT, UNMASKED } from './instance.ts';
import { toInspected, toOutput } from './output.ts';

type Values = Record<string, unknown>;
type Leaf = Date | readonly unknown[] | { saveAs: unknown };
type Branches<T, Lists> = {
  [Key in keyof T]-?: unknown extends T[Key]
    ? never
    : [NonNullable<T[Key]>] extends [Leaf]
      ? [NonNullable<T[Key]>, Lists] extends [readonly unknown[], 'mutable']
        ? Key
        : never
      : [NonNullable<T[Key]>] extends [object]
        ? Key
        : never;
}[keyof T];
type Started<T, Lists> = [T] extends [readonly (infer Item)[]] ? Item[] : Unfinished<T, Lists>;
type Unfinished<T, Lists> = string extends keyof T
  ? Values
  : { -readonly [Key in Exclude<keyof T, Branches<T, Lists>>]?: T[Key] } & {
      -readonly [Key in Branches<T, Lists>]-?: Started<NonNullable<T[Key]>, Lists>;
    };

/** A `mutable` list has `push`. Only a `readonly` one can be assigned the frozen list of a DTO. */
export type DraftLists = 'readonly' | 'mutable';

interface DraftMethods {
  /** What the last validation found. */
  readonly errors: ErrorsByPath;
  /** Validates everything, or one field such as `address.city`, and updates `errors`. */
  validate(path?: string): boolean;
  validateAsync(path?: string): Promise<boolean>;
}

/** A field named `errors` or `validate` wins over the draft's own; `safeFrom(draft)` still works. */
export type Draft<Input, Lists extends DraftLists = 'readonly'> = Unfinished<Input, Lists> &
  (string extends keyof Input ? DraftMethods : Omit<DraftMethods, keyof Input>);

/** The nested objects and lists that appeared because they were read, each with its field. */
const placeholders = new WeakMap<object, FieldDescription>();
const drafts = new WeakSet<object>();

export function isDraft(value: unknown): value is Values {
  return drafts.has(value as object);
}

export function createDraft(Class: DescribedClass, start: object = {}): object {
  const description = describeDto(Class);
  let errors: ErrorsByPath = {};

  const check = (path?: string): MaybePromise<boolean> => {
    if (path !== undefined) requireFields(description, path.split('.', 1));
    const input = draftValues(draft, path);
    return andThen(validate(Class, input, { maxErrors: Infinity }, true), (result) => {
      const covers = ([key]: [string, unknown]) =>
        path === undefined || key === path || key.startsWith(`${path}.`);
      const found = Object.entries(result.ok ? {} : result.errors).filter(covers);
      const others = Object.entries(errors).filter((entry) => !covers(entry));
      errors = Object.fromEntries([...others, ...found]);
      return found.length === 0;
    });
  };
  const draft = branch(description, fromMap(start), {
    errors: { get: () => errors },
    validate: { value: (path?: string) => atOnce(check(path), Class, 'validateAsync()') },
    validateAsync: { value: async (path?: string) => check(path) },
  });
  return draft;
}

/** What has been filled in. The objects along `path` count even when empty, so that it is reached. */
export function draftValues(draft: Values, path = ''): Values {
  const [step = '', ...rest] = path.split('.');
  // Reading a nested object is what creates it.
  if (rest.length > 0) void draft[step];
  const values = {};
  for (const [name, value] of Object.entries(draft)) {
    const isOnPath = name === step && rest.length > 0;
    const filled = isDraft(value) ? draftValues(value, isOnPath ? rest.join('.') : '') : value;
    if (isOnPath ? filled !== undefined : isGiven(value)) setOwn(values, name, filled);
  }
  return values;
}

/** Reading a required list gives it, because that is all that `draft.list ??= []` does. */
function isGiven(value: unknown): boolean {
  if (isFilled(value)) return true;
  const field = placeholders.get(value as object);
  if (!field?.required || field.default !== undefined) return false;
  return Array.isArray(value) || Object.values(value as Values).some(isGiven);
}

function isFilled(value: unknown): boolean {
  if (!placeholders.has(value as object)) return value !== undefined;
  return Array.isArray(value) ? value.length > 0 : Object.values(value as Values).some(isFilled);
}

function branch(shape: DtoDescription, start: object, members: PropertyDescriptorMap = {}): Values {
  const prototype: object = Object.create(slipCatcher(shape));
  const draft: Values = Object.create(prototype);
  drafts.add(draft);
  Object.defineProperties(prototype, {
    [INSPECT]: { value: () => toInspected(shape, draft) },
    [UNMASKED]: { value: () => draftValues(draft) },
    toJSON: { value: () => toOutput(shape, draftValues(draft)) },
  });
  for (const [name, member] of Object.entries(members)) {
    if (!shape.fields.has(name)) Object.defineProperty(prototype, name, member);
  }
  const own = (name: string, value: unknown) =>
    Object.defineProperty(draft, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });

  for (const [name, field] of shape.fields) {
    const inner = shapeOf(field);
    if (!inner && field.type !== 'array') continue;
    const get = () => {
      const child = inner ? branch(inner, {}) : [];
      placeholders.set(child, field);
      return own(name, child)[name];
    };
    Object.defineProperty(prototype, name, { get, set: (value) => own(name, value) });
  }
  for (const [name, value] of Object.entries(start)) {
    const field = shape.fields.get(name);
    const inner = field && shapeOf(field);
    const isObject = isPlainObject(value) || isDto(value);
    own(name, inner && isObject ? branch(inner, value) : Array.isArray(value) ? [...value] : value);
  }
  return draft;
}

/** Stands last among a draft's prototypes, where only the assignment of a new name arrives. */
function slipCatcher(shape: DtoDescription): object {
  if (shape.unknownKeys === 'keep') return Object.prototype;
  const isKnown = (name: string): boolean =>
    namesOf(shape).includes(name) ||
    [...shape.fields].some(([own, field]) =>
      inputPaths(own, field, shape).some(([key]) => key === name),
    );
  return new Proxy(
    {},
    {
      set(target, name, value, draft) {
        const isNew = typeof name === 'string' && !isKnown(name);
        const meant = isNew && fieldMeantBy(name, shape);
        if (meant) {
          const message = `The draft has no field "${name}". Did you mean "${meant}"?`;
          throw new NeuronError('E_UNKNOWN_FIELD', message);
        }
        return Reflect.set(target, name, value, draft);
      },
    },
  );
}

/** One slip only: a wider row has `updatedAt` beside `createdAt`, `ip` beside `id`, and `line2`. */
function fieldMeantBy(name: string, { fields }: DtoDescription): string | undefined {
  if (name.length < 3 || /\d$/.test(name)) return undefined;
  return closest(name, fields.keys(), 1) ?? closest(camelCase(name), fields.keys(), 1);
}
