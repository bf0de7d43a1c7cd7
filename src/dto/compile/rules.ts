import {
  type AfterCast,
  type FieldDescription,
  type FieldType,
  TIME_TYPES,
} from '../description.ts';
import { misplacedRules } from '../rule-types.ts';
import { declaredValue } from '../types/converters.ts';
import { countDecimals, tooPrecise } from '../types/numbers.ts';
import { Refusal } from '../validation/messages.ts';

/** A test of a value that already has the field's type. */
export interface Rule {
  readonly passes: (value: never) => boolean;
  readonly refusal: Refusal;
}

export function rulesOf(field: FieldDescription): Rule[] {
  const rules = [...lengthRules(field), ...rangeRules(field), ...listRules(field)];
  const { precision, instanceOf } = field;
  if (precision !== undefined && field.type !== 'currency') {
    rules.push(rule((value: number) => countDecimals(value) <= precision, tooPrecise(precision)));
  }
  for (const { regex, message } of field.patterns ?? []) {
    rules.push(rule((text: string) => matches(regex, text), new Refusal('pattern', {}, message)));
  }
  if (instanceOf) {
    const refusal = new Refusal('instance_of', { class: instanceOf.name });
    rules.push(rule((value: unknown) => value instanceof instanceOf, refusal));
  }
  return rules;
}

/** The rules for a result of a cast. There are none to give if they do not fit its type. */
export function rulesAfterCast(step: AfterCast): (result: unknown) => readonly Rule[] | undefined {
  const byType = new Map<FieldType, Rule[] | undefined>();
  return (result) => {
    const type = typeOfResult(result);
    if (!byType.has(type)) {
      const fits = misplacedRules(step, type).length === 0;
      byType.set(type, fits ? rulesOf({ ...step, type, required: true }) : undefined);
    }
    return byType.get(type);
  };
}

function typeOfResult(result: unknown): FieldType {
  if (typeof result === 'string') return 'string';
  if (typeof result === 'bigint') return 'integer';
  if (Number.isFinite(result)) return 'float';
  if (result instanceof Date && !Number.isNaN(result.getTime())) return 'date_time';
  return Array.isArray(result) ? 'array' : 'any';
}

/** A value of the field in a form that `<` and `===` compare rightly. */
export function comparable(field: FieldDescription, value: unknown): number | string | bigint {
  if (value instanceof Date) return value.getTime();
  return field.type === 'currency' ? BigInt(String(value).replace('.', '')) : (value as string);
}

function rule(passes: Rule['passes'], refusal: Refusal): Rule {
  return { passes, refusal };
}

function lengthRules({ type, length: { min, max } = {} }: FieldDescription): Rule[] {
  const [noun, unit, sizeOf] =
    type === 'array'
      ? (['items', 'items', (list: unknown[]) => list.length] as const)
      : (['length', 'characters', countCharacters] as const);
  const refusal = (end: 'min' | 'max', bound: number) =>
    new Refusal(`${end}_${noun}`, { [end]: bound, [unit]: bound === 1 ? unit.slice(0, -1) : unit });
  const rules: Rule[] = [];
  if (min) rules.push(rule((value) => sizeOf(value) >= min, refusal('min', min)));
  if (max !== undefined) rules.push(rule((value) => sizeOf(value) <= max, refusal('max', max)));
  return rules;
}

function rangeRules(field: FieldDescription): Rule[] {
  const isTime = TIME_TYPES.some((type) => type === field.type);
  return (['min', 'max'] as const).flatMap((end) => {
    const declared = field.range?.[end];
    if (declared === undefined) return [];
    const bound = comparable(field, declaredValue(field, declared));
    const params = { [end]: declared instanceof Date ? declared.toISOString() : declared };
    const refusal = new Refusal(isTime ? (end === 'min' ? 'earliest' : 'latest') : end, params);
    return end === 'min'
      ? rule((value) => comparable(field, value) >= bound, refusal)
      : rule((value) => comparable(field, value) <= bound, refusal);
  });
}

function listRules(field: FieldDescription): Rule[] {
  const setOf = (members: readonly unknown[]) =>
    new Set(members.map((member) => comparable(field, declaredValue(field, member))));
  const rules: Rule[] = [];
  if (field.enum) {
    const allowed = setOf(field.enum);
    const refusal = new Refusal('enum', { values: field.enum.join(', ') });
    rules.push(rule((value) => allowed.has(comparable(field, value)), refusal));
  }
  if (field.notIn) {
    const barred = setOf(field.notIn);
    rules.push(rule((value) => !barred.has(comparable(field, value)), new Refusal('not_in')));
  }
  return rules;
}

/** Code points, as databases and JSON Schema count them. */
function countCharacters(text: string): number {
  if (!/[\ud800-\udbff]/.test(text)) return text.length;
  let count = 0;
  for (const _ of text) count++;
  return count;
}

export function matches(regex: RegExp, text: string): boolean {
  try {
    return regex.test(text);
  } catch {
    // A repeated group overflows the engine's stack on some megabytes of text.
    return false;
  }
}
