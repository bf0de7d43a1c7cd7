import { NeuronError } from '../../support/errors/neuron-error.ts';
import { setOwn } from '../../support/objects.ts';
import { say } from '../../support/wording.ts';
import { type DtoDescription, sayLabel } from '../description.ts';
import { Refusal } from '../validation/messages.ts';
import { runCheck } from './checks.ts';
import { freeReader, readAt } from './collections.ts';
import type { Slot, Values } from './generate.ts';
import { INPUT, type Reader, type Run } from './run.ts';

const UNKNOWN_KEY = new Refusal('unknown_key');

/** Refuses or keeps the keys that no field reads. Stripping them needs no work. */
export function unknownKeysStep(
  { unknownKeys = 'strip', computed, messages }: DtoDescription,
  slots: readonly Slot[],
  outputKeys: readonly string[],
): ((input: Values, output: Values, run: Run) => void) | undefined {
  if (unknownKeys === 'strip') return undefined;
  const subject = { label: () => say('validation.this_field') ?? 'This field', messages };
  const read = new Set(slots.flatMap(({ paths }) => paths.map(([key]) => key)));
  const names = new Set(slots.map(({ name }) => name));
  // Computed values come back when output is sent in again, and are made anew.
  const ignored = new Set([...(computed?.keys() ?? []), ...outputKeys.slice(slots.length)]);
  const taken = new Set([...names, ...outputKeys, '__proto__']);
  const keep = freeReader(subject);
  const refuse: Reader = (_, run) => run.fail(subject, UNKNOWN_KEY);

  return (input, output, run) => {
    const isPlain = Object.getPrototypeOf(output) === Object.prototype;
    for (const key of Object.keys(input)) {
      if (run.stopped) return;
      const isKnown = read.has(key) || ignored.has(key) || (run.byName && names.has(key));
      if (isKnown || input[key] === undefined) continue;
      // A kept key must not stand in for a field or a method.
      const isFree = !taken.has(key) && !(isPlain ? Object.hasOwn(output, key) : key in output);
      const value = readAt(key, unknownKeys === 'keep' && isFree ? keep : refuse, input[key], run);
      if (value !== undefined) setOwn(output, key, value);
    }
  };
}

/** Computes fields and runs whole-object checks, once every field is valid. */
export function finishingStep(
  description: DtoDescription,
): ((output: Values, run: Run) => void) | undefined {
  const { fields, computed, checks = [], messages } = description;
  if (!computed && checks.length === 0) return undefined;
  const sensitive = [...fields].filter(([, field]) => field.sensitive).map(([name]) => name);
  const steps = checks.map((check) => {
    const { field } = check;
    const label = field === undefined ? INPUT.label : () => sayLabel(field, fields.get(field));
    return { check, subject: { label, messages } };
  });
  return (output, run) => {
    if (computed) compute(computed, output);
    const secrets = sensitive.map((name) => output[name]);
    for (const { check, subject } of steps) {
      if (run.stopped) return;
      const mark = run.entries.length;
      runCheck(check, output, subject, run, secrets);
      if (check.field !== undefined) run.nest(mark, check.field);
    }
  };
}

/** Each is computed when first read, so the order follows from what depends on what. */
function compute(computed: NonNullable<DtoDescription['computed']>, output: Values): void {
  const results = new Map<string, unknown>();
  const underWay: string[] = [];
  const view: Values = { ...output };
  for (const [name, formula] of computed) {
    const get = (): unknown => {
      if (results.has(name)) return results.get(name);
      if (underWay.includes(name)) {
        const circle = [...underWay, name].join(' → ');
        throw new NeuronError('E_INVALID_DTO', `Computed fields depend on each other: ${circle}.`);
      }
      underWay.push(name);
      results.set(name, formula(view as never));
      underWay.pop();
      return results.get(name);
    };
    Object.defineProperty(view, name, { get });
  }
  for (const name of computed.keys()) output[name] = view[name];
}
