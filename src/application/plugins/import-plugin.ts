import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { codeOf, messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { importModule } from '../loading/import-module.ts';
import type { Project } from '../project.ts';
import { BUILT_IN_PLUGINS } from './built-in.ts';
import { declarationMistake } from './check-declaration.ts';
import type { Plugin } from './plugin.ts';
import type { LoadedPlugin } from './plugin-set.ts';

type Places = Pick<Project, 'root' | 'basePath' | 'code'>;

export function isPath(written: string): boolean {
  return written.startsWith('.') || isAbsolute(written);
}

/** Imports one entry of `system.plugins`. */
export async function importPlugin(written: string, places: Places): Promise<LoadedPlugin> {
  const { file, specifier } = await find(written, places);
  const plugin = (await importModule(file)).default as Plugin;
  const mistake = declarationMistake(plugin);
  if (mistake) refuse(mistake);
  return { plugin, written, specifier };
}

async function find(written: string, places: Places): Promise<{ file: string; specifier: string }> {
  if (BUILT_IN_PLUGINS.includes(written)) {
    const entry = `../../plugins/${written}/index${extname(import.meta.url)}`;
    const file = fileURLToPath(new URL(entry, import.meta.url));
    return { file, specifier: `neuron-mvc/${written}` };
  }
  if (!isPath(written)) return { file: await findPackage(written, places), specifier: written };
  const file = findFile(written, places);
  return { file, specifier: file };
}

/** The path names a source. A build has it at the same place under `dist/`. */
function findFile(written: string, { root, basePath, code }: Places): string {
  const beside = dirname(code.path);
  const isBuilt = basename(beside) === 'dist';
  const built = isBuilt ? [resolve(beside, written.replace(/ts$/, 'js'))] : [];
  const file = [...built, resolve(root, written), resolve(basePath, written)].find(existsSync);
  return file ?? refuse('there is no such file. A path starts beside the config folder.');
}

/** As an import in the application would find it, which the framework's own `import()` may not. */
async function findPackage(name: string, { root }: Places): Promise<string> {
  if (isBuiltin(name)) refuse('that is a module of Node. Start a path with "./".');
  const { resolve: resolveImport } = await import('import-meta-resolve');
  try {
    return fileURLToPath(resolveImport(name, pathToFileURL(join(root, 'index.js')).href));
  } catch (error) {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND') refuse(messageOf(error));
    const hint = didYouMean(name, BUILT_IN_PLUGINS) || ' Install it, or start its path with "./".';
    return refuse(`it is neither built in nor an installed package.${hint}`);
  }
}

function refuse(reason: string): never {
  throw new NeuronError('E_BOOT', reason);
}
