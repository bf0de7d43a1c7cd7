import { currentAmbient } from '../../support/ambient.ts';
import { measureJson } from '../../support/json-limits.ts';
import { say, sayOwn } from '../../support/wording.ts';
import type { RowReference } from '../description.ts';
import {
  defaultMessage,
  type FailureCode,
  fillIn,
  MASK,
  type Params,
  Refusal,
  type ValidationMessages,
} from '../validation/messages.ts';
import type { ValidationFailure } from '../validation/validation-error.ts';

export interface ValidationOptions {
  /** `query` and `form` read input as a browser sends it. The default is `json`. */
  readonly mode?: 'json' | 'query' | 'form';
  /** For a `date_time` with no offset. The default is the application's, or else UTC. */
  readonly timezone?: string;
  /** Stops at the first failure. */
  readonly failFast?: boolean;
  readonly maxErrors?: number;
  readonly maxDepth?: number;
  readonly maxArrayLength?: number;
  /** The most values in all the lists that come as JSON text. */
  readonly maxValues?: number;
  /** Replaces built-in messages, but not those that the DTO sets. */
  readonly messages?: ValidationMessages;
  /** Has the last word on every message. Return nothing to keep it. */
  readonly translate?: (failure: ValidationFailure) => string | undefined;
  /** @internal Given by a route's guard. Without it, `references` is not checked. */
  readonly hasRow?: (reference: RowReference, value: unknown) => Promise<boolean>;
}

export const DEFAULT_LIMITS = {
  maxErrors: 200,
  maxDepth: 64,
  maxArrayLength: 100_000,
  maxValues: 500_000,
};

/** Gives the value for `input`, or records on `run` why there is none. */
export type Reader = (input: unknown, run: Run) => unknown;

/** How failures at one place in a DTO are worded. */
export interface Subject {
  /** Asked at each failure, because it is in the visitor's language. */
  label(): string;
  readonly message?: string;
  readonly messages?: ValidationMessages;
}

export const INPUT: Subject = { label: () => say('validation.input') ?? 'Input' };

export interface Finding {
  /** Grows at the front as the readers return, so that valid input never builds a path. */
  readonly path: (string | number)[];
  readonly code: FailureCode;
  readonly message: string;
  readonly params: Params;
}

/** The findings of an asynchronous check, whose paths will continue `path`. */
export interface Pending {
  readonly path: (string | number)[];
  readonly later: Promise<Finding[]>;
}

/** The state of one validation. */
export class Run {
  readonly options: ValidationOptions;
  /** Input is keyed by field name, because code made it: a draft, a mapper, `with()`. */
  readonly byName: boolean;
  readonly maxDepth: number;
  readonly entries: (Finding | Pending)[] = [];
  failures = 0;
  depth = 0;
  /** Above zero inside a sensitive field. */
  secrecy = 0;
  /** Set once further reading would be wasted. */
  stopped = false;
  #parsedValues = 0;

  constructor(options: ValidationOptions, byName = false) {
    this.options = options;
    this.byName = byName;
    this.maxDepth = options.maxDepth ?? DEFAULT_LIMITS.maxDepth;
  }

  get timezone(): string {
    return this.options.timezone ?? currentAmbient()?.timezone ?? 'UTC';
  }

  get maxErrors(): number {
    return this.options.failFast ? 1 : (this.options.maxErrors ?? DEFAULT_LIMITS.maxErrors);
  }

  fail(subject: Subject, refusal: Refusal, value?: unknown): undefined {
    if (!this.stopped) this.add(this.word(subject, refusal, this.secrecy > 0 ? MASK : value));
  }

  add(finding: Finding): void {
    if (this.stopped) return;
    this.entries.push(finding);
    // One past the limit, to know that the list is cut short.
    this.stopped = ++this.failures > this.maxErrors || this.options.failFast === true;
  }

  word(subject: Subject, { code, params: own, message }: Refusal, value?: unknown): Finding {
    const declared =
      message ?? subject.messages?.[code] ?? subject.message ?? this.options.messages?.[code];
    const params = { label: subject.label(), ...own };
    const values = { ...params, value: shown(value) };
    const translated =
      declared === undefined
        ? say(`validation.${code}`, wordless(values))
        : sayOwn(declared, values);
    const filled = translated ?? fillIn(declared ?? defaultMessage(code), values);
    return { path: [], code, message: filled, params };
  }

  /** Puts `key` before the path of every entry since `mark`. */
  nest(mark: number, key: string | number): void {
    for (let index = mark; index < this.entries.length; index++) {
      this.entries[index]?.path.unshift(key);
    }
  }

  /** Steps into an object or a list. After `true`, the caller lowers `depth` again. */
  enter(): boolean {
    if (this.depth < this.maxDepth) {
      this.depth++;
      return true;
    }
    this.fail(INPUT, new Refusal('max_depth', { max: this.maxDepth }));
    // Input that contains itself would otherwise be walked along every branch.
    this.stopped = true;
    return false;
  }

  fits(list: readonly unknown[], { label }: Subject): boolean {
    const max = this.options.maxArrayLength ?? DEFAULT_LIMITS.maxArrayLength;
    if (list.length > max) this.fail({ label }, new Refusal('max_array_length', { max }));
    return list.length <= max;
  }

  /** JSON inside a string has passed no limit of the body, and is measured before it is parsed. */
  fitsAsJson(text: string, { label }: Subject): boolean {
    const { maxArrayLength = DEFAULT_LIMITS.maxArrayLength, maxValues = DEFAULT_LIMITS.maxValues } =
      this.options;
    const limits = {
      max_depth: this.maxDepth,
      max_array_length: maxArrayLength,
      max_values: maxValues,
    };
    const measured = measureJson(text, { ...limits, max_values: maxValues - this.#parsedValues });
    if (typeof measured === 'number') this.#parsedValues += measured;
    else this.fail({ label }, new Refusal(measured, { max: limits[measured] }));
    return typeof measured === 'number';
  }
}

/** The list of schemes is joined by an English word, which no translation could replace. */
function wordless(values: Params): Params {
  const { schemes } = values;
  return schemes ? { ...values, schemes: String(schemes).replaceAll(' or ', ', ') } : values;
}

function shown(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'string') return 'this value';
  return value.length > 100 ? `${value.slice(0, 100)}…` : value;
}
