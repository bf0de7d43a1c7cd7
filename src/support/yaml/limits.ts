import { ProblemsError } from '../errors/problems.ts';
import { parseSize } from '../text/scalars.ts';

// Environment variables, not settings: they must hold before the settings file is read.
export const MAX_SIZE = { name: 'NEURON_YAML_MAX_SIZE', fallback: 4 * 1024 * 1024 };
export const MAX_EXPANSION = { name: 'NEURON_YAML_MAX_EXPANSION', fallback: 100_000 };
export const MAX_DEPTH = { name: 'NEURON_YAML_MAX_DEPTH', fallback: 200 };

export function limitOf({ name, fallback }: { name: string; fallback: number }): number {
  const text = process.env[name];
  const limit = text ? parseSize(text) : fallback;
  if (limit !== undefined) return limit;
  const message = `${name} must be a number, but is ${JSON.stringify(text)}.`;
  throw new ProblemsError('E_INVALID_SETTINGS', [{ message }]);
}
