import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const MANIFEST = 'neuron-mvc/package.json';

/** The copy of the framework that is running, from its sources or from its build. */
export function ownPackage(): { folder: string; version: string } {
  const manifest = createRequire(import.meta.url).resolve(MANIFEST);
  return { folder: dirname(manifest), version: JSON.parse(readFileSync(manifest, 'utf8')).version };
}

/** The `neuron` of the copy that the working directory imports, if that is another copy. */
export function installedProgram(): URL | undefined {
  try {
    const manifest = createRequire(join(process.cwd(), 'index.js')).resolve(MANIFEST);
    if (dirname(manifest) === ownPackage().folder) return undefined;
    const program = join(dirname(manifest), JSON.parse(readFileSync(manifest, 'utf8')).bin.neuron);
    return existsSync(program) ? pathToFileURL(program) : undefined;
  } catch {
    return undefined;
  }
}
