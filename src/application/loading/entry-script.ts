import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

/** The file that Node was started with: through links, and from a folder or a bare name too. */
export function entryScript(): string | undefined {
  const [, entry] = process.argv;
  try {
    return entry && createRequire(import.meta.url).resolve(resolve(entry));
  } catch {
    return undefined;
  }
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
