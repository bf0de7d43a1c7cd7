import { CONFIG_OPTION, type ProgramContext } from '../../command.ts';
import type { GeneratorName, GeneratorOptions } from './generate.ts';

export const WRITE_OPTIONS = {
  force: { type: 'boolean', short: 'f', description: 'Overwrite files that exist' },
  dryRun: { type: 'boolean', description: 'List the files, and write nothing' },
} as const;

export const GENERATOR_OPTIONS = { ...WRITE_OPTIONS, ...CONFIG_OPTION } as const;

export const API_OPTION = {
  api: { type: 'boolean', description: 'Answer with JSON, and write no views' },
} as const;

/** The `run` of a command that adds to an application. */
export function generator(kind: GeneratorName) {
  return async ({
    args,
    options,
    builtInNames,
  }: ProgramContext & {
    args: readonly string[];
    options: GeneratorOptions;
  }): Promise<void> =>
    (await import('./generate.ts')).generate(kind, args, { ...options, builtInNames });
}
