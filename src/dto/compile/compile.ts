import { NeuronError } from '../../support/errors/neuron-error.ts';
import { say, sayOwn } from '../../support/wording.ts';
import {
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  inputPaths,
  labelOf,
  namesOf,
  outputKey,
  sayLabel,
} from '../description.ts';
import { blankObjectFor, CONSTRUCT, dataOf } from '../instances/instance.ts';
import { fromMap } from '../paths.ts';
import { converterFor } from '../types/converters.ts';
import { Refusal, type ValidationMessages } from '../validation/messages.ts';
import { freeReader, listReader } from './collections.ts';
import { fieldReader } from './field-reader.ts';
import { generateFill, type Slot, type Values } from './generate.ts';
import type { Reader, Run, Subject } from './run.ts';
import { finishingStep, unknownKeysStep } from './whole-object.ts';

const NOT_OBJECT = new Refusal('object');
const REJECTED = new Refusal('rejected');

export interface CompiledObject {
  /** Answers with a `Refusal` when the input is no object. */
  readonly read: Reader;
  readonly slots: readonly Slot[];
  readonly unknownKeys?: (input: Values, output: Values, run: Run) => void;
  readonly finish?: (output: Values, run: Run) => void;
}

const compiled = new WeakMap<DescribedClass, CompiledObject>();

/** Compiles on the first call for a class. Call it at boot to spare the first request. */
export function compileDto(Class: DescribedClass): CompiledObject {
  let result = compiled.get(Class);
  if (!result) {
    const description = describeDto(Class);
    refuseShadowedMembers(Class, description);
    result = compileObject(description, Class);
    compiled.set(Class, result);
  }
  return result;
}

export function compileField(
  name: string,
  field: FieldDescription,
  shared?: ValidationMessages,
  label?: Subject['label'],
): Reader {
  const subject = { ...subjectOf(name, field, shared), ...(label && { label }) };
  return fieldReader(field, subject, typeReader(name, field, subject, shared));
}

function compileObject(description: DtoDescription, Class?: DescribedClass): CompiledObject {
  const slots = slotsOf(description);
  const names = namesOf(description);
  const outputKeys = names.map((name) => outputKey(name, description));
  const unknownKeys = unknownKeysStep(description, slots, outputKeys);
  const finish = finishingStep(description);
  const fill = generateFill(slots, Class ? { Class, key: CONSTRUCT } : blankObjectFor(description));

  const read: Reader = (given, run) => {
    const input = toValues(given);
    if (!input) return NOT_OBJECT;
    if (Class && input.constructor === Class) return input;
    if (!run.enter()) return undefined;
    const { failures } = run;
    const output = fill(input, run);
    unknownKeys?.(input, output, run);
    if (run.failures === failures && !run.stopped) finish?.(output, run);
    run.depth--;
    return run.failures === failures ? Object.freeze(output) : undefined;
  };
  return { read, slots, unknownKeys, finish };
}

function slotsOf(description: DtoDescription): Slot[] {
  const { fields, messages } = description;
  return [...fields].map(([name, field]) => {
    const paths = inputPaths(name, field, description);
    if (!field.input) return { name, field, paths, read: compileField(name, field, messages) };
    const readDefault = compileField(name, { ...field, required: false }, messages);
    const subject = subjectOf(name, field, messages);
    const read: Reader = (input, run) =>
      field.input === 'reject' && input !== undefined
        ? run.fail(subject, REJECTED)
        : readDefault(undefined, run);
    return { name, field, paths, read };
  });
}

function typeReader(
  name: string,
  field: FieldDescription,
  subject: Subject,
  shared?: ValidationMessages,
): Reader {
  const { type, items, shape, target } = field;
  if (target) {
    // Not before it is needed: the class may be the one that is being compiled.
    let read: Reader | undefined;
    return (input, run) => {
      read ??= compileDto(target()).read;
      return read(input, run);
    };
  }
  if (shape) return compileObject({ ...shape, messages: { ...shared, ...shape.messages } }).read;
  if (type === 'array') {
    const readItem = items && compileField(name, items, shared, () => itemLabel(items, subject));
    return listReader(readItem ?? freeReader(subject), subject);
  }
  return type === 'any' ? freeReader(subject) : converterFor(field);
}

function subjectOf(name: string, field: FieldDescription, shared?: ValidationMessages): Subject {
  const { message } = field;
  const messages = { ...(message === undefined && shared), ...field.messages };
  const english = labelOf(name, field);
  return { label: () => sayLabel(name, field, english), message, messages };
}

function itemLabel({ label: own }: FieldDescription, list: Subject): string {
  if (own !== undefined) return sayOwn(own) ?? own;
  const label = list.label();
  return say('validation.each_item', { label }) ?? `Each item of ${label}`;
}

function toValues(input: unknown): Values | undefined {
  if (typeof input !== 'object' || input === null) return undefined;
  const values =
    typeof (input as Values).toJSON === 'function' ? dataOf(input as never) : fromMap(input);
  const isObject = typeof values === 'object' && values !== null && !(Symbol.iterator in values);
  return isObject ? (values as Values) : undefined;
}

function refuseShadowedMembers(Class: DescribedClass, description: DtoDescription): void {
  for (const name of namesOf(description)) {
    if (!(name in Class.prototype) || name in Object.prototype) continue;
    const message = `${Class.name} has both a field and a method or getter named "${name}". Rename one.`;
    throw new NeuronError('E_INVALID_DTO', message);
  }
}
