import { isDeepStrictEqual } from 'node:util';
import { NeuronError, type Synth } from 'neuron-mvc';
import type { Ambient } from 'neuron-mvc/plugin';
import type { KnownJob } from './catalogue.ts';

/** The version of what is stored: the rows, the data in Redis, and the payload in both. */
export const FORMAT = 1;

export interface Payload {
  readonly input: unknown;
  readonly ambient: Ambient;
}

export function readPayload(text: string, synth: Synth): Payload {
  return synth.parse(text) as Payload;
}

/**
 * Checks `given` against the job's DTO, and gives it back as input. The worker's DTO reads that
 * again, which is how a later deploy notices that it no longer fits.
 */
export async function checkedInput(
  { name, declaration }: KnownJob,
  given: unknown,
): Promise<unknown> {
  const { input: Input } = declaration;
  if (!Input) return given;
  const input = withoutDtos(given ?? {}, new Set());
  const read = await Input.fromAsync(input);
  if (given instanceof Input && !isDeepStrictEqual(withoutDtos(read, new Set()), input)) {
    const message = `The DTO of the job "${name}" would change its own values on reading them, as a cast does. Enqueue the plain input instead of an instance.`;
    throw new NeuronError('E_INVALID_JOB', message);
  }
  return input;
}

/** A cycle is left in place, for the DTO or the synth to report. */
function withoutDtos(value: unknown, ancestors: Set<unknown>): unknown {
  if (typeof value !== 'object' || value === null || ancestors.has(value)) return value;
  const { constructor: type = Object } = Object.getPrototypeOf(value) ?? {};
  if (type !== Object && type !== Array && !('~standard' in type)) return value;
  ancestors.add(value);
  const inner = (item: unknown): unknown => withoutDtos(item, ancestors);
  const copy = Array.isArray(value)
    ? value.map(inner)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
  ancestors.delete(value);
  return copy;
}
