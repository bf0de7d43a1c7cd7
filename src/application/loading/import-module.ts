import { pathToFileURL } from 'node:url';
import { codeOf, messageOf } from '../../support/errors/neuron-error.ts';
import { ProblemsError, problemAt } from '../../support/errors/problems.ts';
import { applicationFrame } from '../../support/errors/stack.ts';

export type ModuleExports = Readonly<Record<string, unknown>>;

export function isTypeScript(file: string): boolean {
  return /(?<!\.d)\.m?ts$/.test(file);
}

export function isUnderVitest(): boolean {
  return '__vitest_worker__' in globalThis;
}

/** Imports a file of the application. A failure is a problem at the place that caused it. */
export async function importModule(file: string): Promise<ModuleExports> {
  try {
    return await load(file);
  } catch (error) {
    if (error instanceof ProblemsError) throw error;
    const message =
      codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION'
        ? 'this Node version cannot run TypeScript. Build the application first, or run it with `neuron dev`.'
        : `the module failed to load: ${messageOf(error)}`;
    throw new ProblemsError('E_BOOT', [problemAt(applicationFrame(error) ?? { file }, message)]);
  }
}

interface Vitest {
  readonly vi: { importActual(path: string): Promise<ModuleExports> };
  onTestFinished(step: () => unknown): void;
}

export function importVitest(): Promise<Vitest> {
  // Not a literal, so that neither the compiler nor a bundler looks for the package.
  const specifier = 'vitest';
  return import(specifier);
}

async function load(file: string): Promise<ModuleExports> {
  // Vitest leaves installed packages to Node, which would not share modules with the test.
  if (isUnderVitest() && import.meta.url.includes('/node_modules/')) {
    return (await importVitest()).vi.importActual(file);
  }
  return import(pathToFileURL(file).href);
}
