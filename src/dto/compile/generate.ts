import { type FieldDescription, NUMBER_TYPES } from '../description.ts';
import { readPath } from '../paths.ts';
import { textFormatOf } from '../types/converters.ts';
import { matches } from './rules.ts';
import type { Reader, Run } from './run.ts';

export type Values = Record<string, unknown>;

export interface Slot {
  readonly name: string;
  readonly field: FieldDescription;
  readonly paths: readonly (readonly string[])[];
  readonly read: Reader;
}

/** Makes a value available to the generated code, and gives its name there. */
type Bind = (value: unknown) => string;

/**
 * Writes the loop over an object's fields as straight code, in which the engine sees each property
 * by name. A value that is plainly valid is copied; all else goes to the field's reader, which
 * alone decides failures.
 *
 * Keys enter the source only through `JSON.stringify`, and everything else by reference.
 */
export function generateFill(
  slots: readonly Slot[],
  create: { Class: unknown; key: symbol } | (() => object),
): (input: Values, run: Run) => Values {
  const bound: unknown[] = [];
  const bind: Bind = (value) => `$${bound.push(value) - 1}`;
  const target =
    typeof create === 'function'
      ? `${bind(create)}()`
      : `new ${bind(create.Class)}(${bind(create.key)})`;
  const steps = slots.map((slot) => stepFor(slot, bind));
  const source = `'use strict';
    const [${bound.map((_, index) => `$${index}`).join(', ')}] = bound;
    return function fill(input, run) {
      const output = ${target};
      let value, mark;
      ${steps.join('\n')}
      return output;
    };`;
  return new Function('bound', source)(bound);
}

function stepFor({ name, field, paths, read }: Slot, bind: Bind): string {
  const key = JSON.stringify(name);
  const access = (path: readonly string[]) =>
    path.length === 1 && !(String(path[0]) in Object.prototype)
      ? `input[${JSON.stringify(path[0])}]`
      : `${bind(readPath)}(input, ${bind(path)})`;
  const lookups = paths.map((path) => `value = ${access(path)};`);
  const lookup = lookups.join(' if (value === undefined) ');
  return `
    ${field.from === undefined ? lookup : `if (run.byName) value = ${access([name])}; else { ${lookup} }`}
    if (${plainlyValid(field, bind) ?? false}) output[${key}] = value;
    else if (!run.stopped) {
      mark = run.entries.length;
      value = ${bind(read)}(value, run);
      if (run.entries.length > mark) run.nest(mark, ${key});
      if (value !== undefined) output[${key}] = value;
    }`;
}

/** A condition under which the field's reader would return `value` unchanged. */
function plainlyValid(field: FieldDescription, bind: Bind): string | undefined {
  const { type, length, range, transforms, checks, cast, notIn, patterns, precision } = field;
  if (transforms || checks || cast || notIn || field.input || field.references) return undefined;
  const tests: string[] = [];
  const format = textFormatOf(field);
  if (type === 'boolean') {
    tests.push(`typeof value === 'boolean'`);
  } else if (type === 'string' || format) {
    // A character takes one or two code units.
    const least = Math.max(1, 2 * (length?.min ?? 0) - 1);
    tests.push(`typeof value === 'string'`, `value.length >= ${bind(least)}`);
    if (length?.max !== undefined) tests.push(`value.length <= ${bind(length.max)}`);
    if (format) tests.push(`${bind(format.test)}(value)`);
    for (const { regex } of patterns ?? []) tests.push(`${bind(matches)}(${bind(regex)}, value)`);
  } else if (NUMBER_TYPES.some((number) => number === type) && precision === undefined) {
    const { min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER } = range ?? {};
    tests.push(type === 'integer' ? 'Number.isInteger(value)' : `typeof value === 'number'`);
    tests.push(`value >= ${bind(Number(min))}`, `value <= ${bind(Number(max))}`);
    tests.push('!Object.is(value, -0)');
  } else {
    return undefined;
  }
  if (field.enum) tests.push(`${bind(new Set(field.enum))}.has(value)`);
  return tests.join(' && ');
}
