import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { compareNames } from '../../support/text/compare-names.ts';
import { invalidMigration } from './errors.ts';

export type ModuleExports = Readonly<Record<string, unknown>>;

export interface FolderOptions {
  /** The default is `app/migrations` or `app/seeds`, in the working directory. */
  readonly folder?: string;
  /** Imports a file by its path. The default is Node's own `import()`. */
  readonly importModule?: (file: string) => Promise<ModuleExports>;
}

export const MIGRATIONS_FOLDER = 'app/migrations';

const MODULE = /^([^._].*?)(?<!\.d|\.test|\.spec)\.m?[jt]s$/;

/** Paths by name, in order. A name has no extension, so that it is the same once built. */
export function listModules(folder: string): Map<string, string> {
  const files = readFolder(folder);
  const modules = new Map<string, string>();
  for (const file of files) {
    const name = MODULE.exec(file)?.[1]?.normalize();
    const isCompiledTwin = file.endsWith('js') && files.includes(file.replace(/js$/, 'ts'));
    if (name === undefined || isCompiledTwin) continue;
    if (modules.has(name))
      throw invalidMigration(`${folder} has two files named ${name}. Remove one.`);
    modules.set(name, join(resolve(folder), file));
  }
  return new Map([...modules].sort(([a], [b]) => compareNames(a, b)));
}

export function importFile(file: string, { importModule }: FolderOptions): Promise<ModuleExports> {
  return importModule ? importModule(file) : import(pathToFileURL(file).href);
}

function readFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}
