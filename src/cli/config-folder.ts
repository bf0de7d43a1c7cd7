import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { NeuronError } from '../support/errors/neuron-error.ts';

/** The folder of `--config`, else the nearest `config/` from the working directory upward. */
export function configFolder(written: string | undefined): string {
  const folder = written === undefined ? nearestConfigFolder() : resolve(written);
  if (folder && isFolder(folder)) return folder;
  const message = folder
    ? `There is no config folder at ${folder}.`
    : `There is no config/ folder in ${process.cwd()}. Run this in an application, or pass --config.`;
  throw new NeuronError('E_NO_APPLICATION', message);
}

/** The search ends at the package's root, so that it never strays into another project. */
export function nearestConfigFolder(from = process.cwd()): string | undefined {
  if (isFolder(join(from, 'config'))) return join(from, 'config');
  const isRoot = dirname(from) === from || existsSync(join(from, 'package.json'));
  return isRoot ? undefined : nearestConfigFolder(dirname(from));
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
