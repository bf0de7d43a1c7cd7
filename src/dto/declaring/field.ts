import type { StandardSchemaV1 } from '@standard-schema/spec';
import {
  checkedList,
  checkedNames,
  checkedOptions,
  checkedRule,
  refuseCall,
} from '../arguments.ts';
import type {
  AfterCast,
  Bounds,
  FieldDescription,
  TextTransform,
  Verdict,
} from '../description.ts';
import { misplacedRules } from '../rule-types.ts';
import { toRegExp } from '../types/pattern.ts';
import type { ValidationMessages } from '../validation/messages.ts';

export type Presence = 'required' | 'optional' | 'defaulted';

type Change = (step: AfterCast) => AfterCast;

/**
 * One field of a DTO. Each method gives a new field, so a field can be shared and refined.
 * `Value` is what an instance holds, and `Input` is what `with()`, a draft and a default take.
 */
export class Field<Value = unknown, Given extends Presence = Presence, Input = Value> {
  declare readonly '~types': { value: Value; presence: Given; input: Input };
  readonly '~description': FieldDescription;

  constructor(description: FieldDescription) {
    this['~description'] = description;
  }

  /** May be absent. It may also be null, which is how a form leaves it empty. */
  optional(): Field<Value | null, Given extends 'defaulted' ? Given : 'optional', Input | null> {
    return this.#with({ required: false, nullable: this['~description'].nullable ?? true });
  }

  /** May be null. `.optional().nullable(false)` may be absent, but never null. */
  nullable(): Field<Value | null, Given, Input | null>;
  nullable(allowed: false): Field<NonNullable<Value>, Given, NonNullable<Input>>;
  nullable(allowed = true): Field {
    return this.#with({ nullable: allowed });
  }

  /** Stands in for absent input. A function is called each time. */
  default(input: Input | (() => Input)): Field<Value, 'defaulted', Input> {
    return this.#with({ required: false, default: input });
  }

  /** Characters of text, or items of an array. `min: 0` lets a required text be empty. */
  length(bounds: Bounds): this {
    checkedOptions('length()', bounds, ['min', 'max']);
    return this.#rule(({ length }) => ({ length: { ...length, ...bounds } }));
  }

  /** Of a number, an amount, a date or a time. Both ends are included. */
  range(bounds: Bounds<number | string | Date>): this {
    checkedOptions('range()', bounds, ['min', 'max']);
    return this.#rule(({ range }) => ({ range: { ...range, ...bounds } }));
  }

  /** The most decimals. More are refused, not rounded. */
  precision(decimals: number): this {
    return this.#rule(() => ({ precision: decimals }));
  }

  pattern(pattern: RegExp | string, message?: string): this {
    const regex = toRegExp(pattern);
    return this.#rule(({ patterns = [] }) => ({ patterns: [...patterns, { regex, message }] }));
  }

  notIn(values: readonly NonNullable<Input>[]): this {
    checkedList('notIn()', values);
    return this.#with({ notIn: [...(this['~description'].notIn ?? []), ...values] });
  }

  /** The guard admits only the key of a row that the visitor may view, and a form offers those. */
  references(model: () => void, options: { column?: string; label?: string } = {}): this {
    checkedOptions('references()', options, ['column', 'label']);
    if (typeof model !== 'function' || /^class\b/.test(String(model))) {
      refuseCall('references()', 'takes a function, as in references(() => User).');
    }
    return this.#with({ references: { ...options, model } });
  }

  trim(): this {
    return this.#transform('trim');
  }

  lowercase(): this {
    return this.#transform('lowercase');
  }

  uppercase(): this {
    return this.#transform('uppercase');
  }

  /**
   * A rule of your own, or any Standard Schema. It runs once the declared rules have passed.
   *
   * ```ts
   * field.email().check(async (email) => !(await isTaken(email)), 'This address is taken.');
   * ```
   */
  check(rule: ((value: NonNullable<Value>) => Verdict) | StandardSchemaV1, message?: string): this {
    const check = { test: checkedRule(rule), message };
    return this.#with(
      atEnd(this['~description'], ({ checks = [] }) => ({ checks: [...checks, check] })),
    );
  }

  /**
   * Turns the valid value into another. If `convert` throws, the field fails. A later `check`
   * judges the result, and so does a later rule that does not fit the type of the input.
   */
  cast<Result>(
    convert: (value: NonNullable<Value>) => Result,
  ): Field<Result | Extract<Value, null>, Given, Input> {
    return this.#with(atEnd(this['~description'], () => ({ cast: convert })));
  }

  /** One message for every failure of the field, or messages by code. */
  message(message: string | ValidationMessages): this {
    if (typeof message === 'string') return this.#with({ message });
    return this.#with({ messages: { ...this['~description'].messages, ...message } });
  }

  /** Reads another input key, or a path such as `address.lines.0`. */
  from(path: string): this {
    return this.#with({ from: path });
  }

  /** Further keys or paths to try. */
  aliases(...paths: string[]): this {
    checkedNames('aliases()', paths);
    return this.#with({ aliases: [...(this['~description'].aliases ?? []), ...paths] });
  }

  /** The key in output. */
  to(key: string): this {
    return this.#with({ to: key });
  }

  /** Input for it is dropped. A default or `with()` still sets it. */
  ignore(): Field<Value, Given extends 'defaulted' ? Given : 'optional', Input> {
    return this.#with({ input: 'ignore' });
  }

  /** Input for it is an error. A default or `with()` still sets it. */
  reject(): Field<Value, Given extends 'defaulted' ? Given : 'optional', Input> {
    return this.#with({ input: 'reject' });
  }

  /** Left out of output. */
  hidden(): this {
    return this.#with({ hidden: true });
  }

  /** Shown as `***` in output, logs and messages. */
  sensitive(): this {
    return this.#with({ sensitive: true });
  }

  /** Its name in messages and forms. */
  label(label: string): this {
    return this.#with({ label });
  }

  /** Help for forms and API documents. */
  description(description: string): this {
    return this.#with({ description });
  }

  /** How a form shows it: `textarea`, `password`, `radio`, or any type of `<input>`. */
  widget(widget: string): this {
    return this.#with({ widget });
  }

  /** A rule that fits the input judges the input, wherever it stands. */
  #rule(change: Change): this {
    const description = this['~description'];
    const fitsInput = misplacedRules(change({}), description.type).length === 0;
    return this.#with(fitsInput ? change(description) : atEnd(description, change));
  }

  #transform(name: TextTransform): this {
    return this.#with({ transforms: [...(this['~description'].transforms ?? []), name] });
  }

  #with<Next>(changes: Partial<FieldDescription>): Next {
    return new Field({ ...this['~description'], ...changes }) as Next;
  }
}

/** Changes what comes behind the last cast; with no cast, the field itself. */
function atEnd(step: AfterCast, change: Change): AfterCast {
  return {
    ...step,
    ...(step.cast ? { afterCast: atEnd(step.afterCast ?? {}, change) } : change(step)),
  };
}
