import { NeuronError } from '../../support/errors/neuron-error.ts';

/** Stops a generator over what it was asked for. Nothing has been written by then. */
export function refuse(message: string): never {
  throw new NeuronError('E_GENERATOR', message);
}

/** What a user typed, safe to print on one line. */
export function quoted(text: string): string {
  return JSON.stringify(text);
}
