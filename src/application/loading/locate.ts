import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bootError } from '../boot-error.ts';
import { entryPackageFolder, entryScript } from './entry-script.ts';
import { isTypeScript, isUnderVitest } from './import-module.ts';

const CONFIG_FILE = /^(?:neuron|config|routes)\.ya?ml$/;

/** Looks under the package of the entry script, the working directory, and the script's folder. */
export function findConfigFolder(configDir: string | URL): string {
  const written = configDir instanceof URL ? fileURLToPath(configDir) : configDir;
  const roots = [entryPackageFolder(), process.cwd()];
  const places = [...new Set(roots.map((root) => resolve(root, written)))];
  const folders = places.filter(isFolder);
  const found =
    folders.find((folder) => readdirSync(folder).some((name) => CONFIG_FILE.test(name))) ??
    folders.at(-1);
  if (found) return found;
  // Neuron's public/index.js writes boot('../config').
  const besideScript = resolve(dirname(entryScript() ?? ''), written);
  if (isFolder(besideScript)) return besideScript;
  const message = `There is no config folder at ${places.join(' or ')}.`;
  throw bootError([{ message }]);
}

/**
 * The folder of controllers, models and the rest. Built code must load built classes and sources
 * must load sources, or each class would exist twice.
 */
export function findCodeFolder(roots: readonly string[], preferSources: boolean): string {
  const holdsCode = (root: string): boolean =>
    isFolder(join(root, 'app')) || isFolder(join(root, 'dist', 'app'));
  const root = roots.find(holdsCode) ?? roots[0] ?? '';
  const sources = join(root, 'app');
  const built = join(root, 'dist', 'app');
  if (!isFolder(built)) return sources;
  if (!isFolder(sources)) return built;
  if (preferSources) return sources;
  const entry = entryScript() ?? '';
  if (entry.startsWith(join(root, 'dist') + sep)) return built;
  const runsSources =
    isUnderVitest() ||
    isTypeScript(entry) ||
    /\btsx\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
  return runsSources ||
    !readdirSync(sources, { recursive: true, encoding: 'utf8' }).some(isTypeScript)
    ? sources
    : built;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
