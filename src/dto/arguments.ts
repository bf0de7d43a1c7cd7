import { NeuronError } from '../support/errors/neuron-error.ts';
import { unknownOption } from '../support/errors/suggest.ts';
import { isPlainObject } from '../support/objects.ts';
import type { DtoOptions } from './description.ts';

// Plain JavaScript has no compiler to refuse these, and an ignored rule would let bad data in.

export function refuseCall(call: string, advice: string): never {
  throw new NeuronError('E_INVALID_DTO', `${call} ${advice}`);
}

/** Gives `options`, once they are absent or an object with no other keys than these. */
export function checkedOptions<T>(call: string, options: T, keys: readonly string[]): T {
  if (options === undefined) return options;
  if (!isPlainObject(options)) refuseCall(call, `takes an object: { ${keys.join(', ')} }.`);
  const mistake = unknownOption(options, keys, `It takes ${keys.join(', ')}.`);
  return mistake ? refuseCall(call, `has ${mistake}`) : options;
}

export function checkedDtoOptions(call: string, options: DtoOptions = {}): DtoOptions {
  checkedOptions(call, options, ['unknownKeys', 'output', 'messages']);
  const { unknownKeys = 'strip', output = 'snake_case' } = options;
  if (!['strip', 'refuse', 'keep'].includes(unknownKeys)) {
    refuseCall(call, `takes strip, refuse or keep as unknownKeys, and not "${unknownKeys}".`);
  }
  if (output !== 'snake_case') refuseCall(call, `takes snake_case as output, and not "${output}".`);
  return options;
}

export function checkedList<T>(call: string, values: readonly T[]): readonly T[] {
  return Array.isArray(values) ? values : refuseCall(call, "takes one list, as in ['a', 'b'].");
}

export function checkedNames(call: string, names: readonly string[]): readonly string[] {
  if (names.every((name) => typeof name === 'string')) return names;
  return refuseCall(call, "takes each name as an argument, as in ('a', 'b').");
}

export function checkedRule<T>(rule: T): T {
  if (typeof rule === 'function' || '~standard' in Object(rule)) return rule;
  return refuseCall('check()', 'takes a function or a Standard Schema.');
}
