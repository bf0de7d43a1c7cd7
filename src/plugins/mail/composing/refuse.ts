import { NeuronError } from 'neuron-mvc';

export function refuse(message: string): never {
  throw new NeuronError('E_INVALID_MAIL', message);
}

/** A misspelt key would silently lose a copy or a file. */
export function refuseUnknownKeys(given: unknown, known: readonly string[], what: string): void {
  const keys = known.join(', ');
  if (typeof given !== 'object' || given === null)
    refuse(`${what} must be an object with ${keys}.`);
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) refuse(`${what} has no key "${unknown}". Its keys are ${keys}.`);
}
