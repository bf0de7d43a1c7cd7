import { andThen, type MaybePromise } from '../../support/maybe-promise.ts';
import { isPlainObject, setOwn } from '../../support/objects.ts';
import { requireFields } from '../declaring/derive.ts';
import {
  type DescribedClass,
  type DtoDescription,
  describeDto,
  isDto,
  shapeOf,
} from '../description.ts';
import { atOnce, validate } from '../validation/validate.ts';
import type { ErrorsByPath } from '../validation/validation-error.ts';
import { INSPECT, UNMASKED } from './instance.ts';
import { toInspected, toOutput } from './output.ts';

type Values = Record<string, unknown>;
type Leaf = Date | readonly unknown[] | { saveAs: unknown };
type Branches<T> = {
  [Key in keyof T]-?: [NonNullable<T[Key]>] extends [Leaf]
    ? never
    : unknown extends T[Key]
      ? never
      : [NonNullable<T[Key]>] extends [object]
        ? Key
        : never;
}[keyof T];
type Unfinished<T> = string extends keyof T
  ? Values
  : { -readonly [Key in Exclude<keyof T, Branches<T>>]?: T[Key] } & {
      -readonly [Key in Branches<T>]-?: Unfinished<NonNullable<T[Key]>>;
    };

interface DraftMethods {
  /** What the last validation found. */
  readonly errors: ErrorsByPath;
  /** Validates everything, or one field such as `address.city`, and updates `errors`. */
  validate(path?: string): boolean;
  validateAsync(path?: string): Promise<boolean>;
}

/** A field named `errors` or `validate` wins over the draft's own; `safeFrom(draft)` still works. */
export type Draft<Input> = Unfinished<Input> &
  (string extends keyof Input ? DraftMethods : Omit<DraftMethods, keyof Input>);

/** Nested objects appear when first read. Those that are still empty count as absent. */
const placeholders = new WeakSet<object>();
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
  const draft = branch(description, start, {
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
    const isUnused =
      placeholders.has(value as object) && Object.keys(filled as object).length === 0;
    if (filled !== undefined && (isOnPath || !isUnused)) setOwn(values, name, filled);
  }
  return values;
}

function branch(shape: DtoDescription, start: object, members: PropertyDescriptorMap = {}): Values {
  const prototype = {};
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
    if (!inner) continue;
    const get = () => {
      const child = branch(inner, {});
      placeholders.add(child);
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
