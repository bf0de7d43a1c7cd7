import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';

/** The file that Node was started with: through links, and from a folder or a bare name too. */
export function entryScript(): string | undefined {
  const [, entry] = process.argv;
  try {
    return entry && createRequire(import.meta.url).resolve(resolve(entry));
  } catch {
    return undefined;
  }
}

/** The entry script in each form that it may have on disk: a link to it, source, build and map. */
export function entryScriptForms(): string[] {
  const scripts = [entryScript() ?? [], process.argv[1] ?? []].flat().map((path) => resolve(path));
  const built = join(entryPackageFolder(), 'dist') + sep;
  const sources = scripts.map((path) =>
    path.startsWith(built) ? join(built, '..', path.slice(built.length)) : path,
  );
  const stems = new Set([...scripts, ...sources].map((path) => path.replace(/\.[cm]?[jt]s$/, '')));
  const endings = ['', 'c', 'm'].flatMap((kind) => [`.${kind}js`, `.${kind}ts`, `.${kind}js.map`]);
  return [...scripts, ...[...stems].flatMap((stem) => endings.map((ending) => stem + ending))];
}

/** The nearest folder above the entry script that has a `package.json`, else the working directory. */
export function entryPackageFolder(): string {
  for (
    let folder = entryScript() ?? process.cwd();
    folder !== dirname(folder);
    folder = dirname(folder)
  ) {
    if (existsSync(join(folder, 'package.json'))) return folder;
  }
  return process.cwd();
}
