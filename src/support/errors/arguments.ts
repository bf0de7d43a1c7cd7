import { NeuronError } from './neuron-error.ts';

/** For what is called later: plain JavaScript should hear of its mistake now. */
export function checkFunction(value: unknown, usage: string): void {
  if (typeof value === 'function') return;
  throw new NeuronError('E_INVALID_ARGUMENT', `A function is missing. Write ${usage}.`);
}
