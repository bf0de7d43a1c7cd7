import { didYouMean } from '../../support/errors/suggest.ts';
import { compileField } from '../compile/compile.ts';
import { comparable } from '../compile/rules.ts';
import { Run } from '../compile/run.ts';
import { type DtoDescription, type FieldDescription, namesOf, outputKey } from '../description.ts';
import { misplacedRules } from '../rule-types.ts';
import { declaredValue } from '../types/converters.ts';
import { dateFormatProblem } from '../types/dates.ts';
import { UUID_VERSIONS } from '../types/text-formats.ts';
import { FAILURE_CODES, Refusal, type ValidationMessages } from '../validation/messages.ts';

const SPOKEN: Record<string, string> = {
  patterns: 'a pattern',
  transforms: 'a text transform',
  maxSize: 'a size limit',
  shape: 'properties',
  target: 'ref',
};

const RESERVED = ['with', 'only', 'except', 'toJSON', 'constructor', '__proto__'];

/** What is wrong with one field's own declaration, whether from YAML or from code. */
export function fieldProblems(field: FieldDescription): string[] {
  if (field.references && field.type === 'array')
    return ['references belongs on the items of an array.'];
  const misplaced = misplacedRules(field, field.type).map(
    (rule) => `${SPOKEN[rule] ?? rule} does not apply to type ${field.type}.`,
  );
  if (misplaced.length > 0) return misplaced;
  const problems = [...optionProblems(field), ...messageProblems(field.messages)];
  if (problems.length === 0) problems.push(...valueProblems(field));
  return problems.length > 0 ? problems : defaultProblems(field);
}

/** `isClass` is false for a nested object, which has no methods to protect. */
export function nameProblem(name: string, isClass: boolean): string | undefined {
  const isReserved = isClass ? RESERVED.includes(name) : name === '__proto__' || name === 'toJSON';
  if (!isReserved) return undefined;
  return `every DTO needs the name "${name}" for itself. Name the field otherwise, and map the key with from and to.`;
}

export function shapeProblems(description: DtoDescription): string[] {
  const problems = messageProblems(description.messages);
  const writers = new Map<string, string>();
  for (const name of namesOf(description)) {
    const key = outputKey(name, description);
    const other = writers.get(key);
    if (other !== undefined)
      problems.push(`"${other}" and "${name}" are both written as "${key}".`);
    writers.set(key, name);
  }
  return problems;
}

function messageProblems(messages: ValidationMessages = {}): string[] {
  return Object.keys(messages)
    .filter((code) => !FAILURE_CODES.some((known) => known === code))
    .map((code) => `no rule has the code "${code}".${didYouMean(code, FAILURE_CODES)}`);
}

function* optionProblems(field: FieldDescription): Generator<string> {
  const { type, format, version, length: { min, max } = {} } = field;
  const counts = { 'length.min': min, 'length.max': max, precision: field.precision };
  for (const [name, count] of Object.entries(counts)) {
    if (count === undefined || (Number.isInteger(count) && count >= 0)) continue;
    yield `${name} must be a whole number, 0 or more.`;
  }
  if (min !== undefined && max !== undefined && min > max) yield 'length.min is above length.max.';
  if (type === 'uuid' && version !== undefined && !UUID_VERSIONS.includes(version)) {
    yield 'version must be a whole number from 1 to 8.';
  }
  if (type === 'ip_address' && ![undefined, 4, 6].includes(version))
    yield 'version must be 4 or 6.';
  if (type === 'phone_number' && format !== undefined && format !== 'international') {
    yield 'the only format of a phone number is "international".';
  }
  const formatProblem = type === 'date' && format !== undefined && dateFormatProblem(format);
  if (formatProblem) yield formatProblem;
  for (const key of ['hidden', 'from', 'aliases', 'to', 'input'] as const) {
    if (!field.items?.[key]) continue;
    yield `${key === 'input' ? field.items.input : key} belongs on the array, not on its items.`;
  }
  if (field.enum?.length === 0) yield 'enum needs at least one value.';
  for (const mediaType of field.types ?? []) {
    if (/^[a-z]+\/(?:\*|[a-z\d.+-]+)$/.test(mediaType)) continue;
    yield `"${mediaType}" is not a media type such as image/png or image/*.`;
  }
}

function* valueProblems(field: FieldDescription): Generator<string> {
  const { min, max } = field.range ?? {};
  const lists = { range: [min, max], enum: field.enum ?? [], notIn: field.notIn ?? [] };
  let fits = true;
  for (const [rule, values] of Object.entries(lists)) {
    for (const value of values) {
      if (value === undefined || !(declaredValue(field, value) instanceof Refusal)) continue;
      fits = false;
      yield `${String(value)} in ${rule} is not a value of type ${field.type}.`;
    }
  }
  if (!fits || min === undefined || max === undefined) return;
  const order = (bound: unknown) => comparable(field, declaredValue(field, bound));
  if (order(min) > order(max)) yield 'range.min is above range.max.';
}

function defaultProblems(field: FieldDescription): string[] {
  if (field.default === undefined || typeof field.default === 'function' || needsCode(field))
    return [];
  const run = new Run({ timezone: 'UTC' });
  const bare = { ...field, label: 'It', message: undefined, messages: undefined };
  compileField('default', bare)(undefined, run);
  return run.entries.flatMap((entry) =>
    'message' in entry ? `the default breaks the field's own rules. ${entry.message}` : [],
  );
}

/** Such a field cannot be tried while it is defined: a class or a database may not be there yet. */
function needsCode({ target, checks, cast, items, shape }: FieldDescription): boolean {
  const inner = [...(items ? [items] : []), ...(shape?.fields.values() ?? [])];
  return Boolean(target || checks || cast) || inner.some(needsCode);
}
