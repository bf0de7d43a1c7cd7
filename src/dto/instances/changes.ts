import { NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { setOwn } from '../../support/objects.ts';
import { readAt } from '../compile/collections.ts';
import { compileDto, compileField } from '../compile/compile.ts';
import { Run } from '../compile/run.ts';
import { classOf, describeDto } from '../description.ts';
import { atOnce, conclude } from '../validation/validate.ts';
import { valueOrThrow } from '../validation/validation-error.ts';
import { blankInstance } from './instance.ts';

type Values = Record<string, unknown>;

/** Only changed fields are read, because a cast must not be applied to its own result. */
export function withChanges(original: object, changes: Values): object {
  const Class = classOf(original);
  const { fields, computed, unknownKeys: policy, messages } = describeDto(Class);
  const { slots, unknownKeys, finish } = compileDto(Class);
  for (const key of policy === 'keep' ? [] : Object.keys(changes)) {
    if (fields.has(key) || computed?.has(key)) continue;
    const message = `${Class.name} has no field "${key}".${didYouMean(key, fields.keys())}`;
    throw new NeuronError('E_UNKNOWN_FIELD', message);
  }

  const run = new Run({}, true);
  const copy = blankInstance(Class);
  for (const { name, field, read } of slots) {
    let value = Object.hasOwn(original, name) ? (original as Values)[name] : undefined;
    if (Object.hasOwn(changes, name)) {
      // Code may set a field that input may not.
      const readChange = field.input ? compileField(name, field, messages) : read;
      value = readAt(name, readChange, changes[name], run);
    }
    if (value !== undefined) setOwn(copy, name, value);
  }
  if (policy === 'keep') unknownKeys?.({ ...original, ...changes }, copy, run);
  if (run.failures === 0) finish?.(copy, run);
  return valueOrThrow(atOnce(conclude(Object.freeze(copy), run), Class));
}
