import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The copy of the framework that is running, from its sources or from its build. */
export function ownPackage(): { folder: string; version: string } {
  const manifest = createRequire(import.meta.url).resolve('neuron-mvc/package.json');
  return { folder: dirname(manifest), version: JSON.parse(readFileSync(manifest, 'utf8')).version };
}
