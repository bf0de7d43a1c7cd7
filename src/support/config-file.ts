import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Problems } from './errors/problems.ts';

/** The first of a file's possible names that exists. Any other gets a warning, as it is not read. */
export function findConfigFile(
  folder: string,
  names: readonly string[],
  problems: Problems,
): string | undefined {
  const [file, ...ignored] = names.map((name) => join(folder, name)).filter(existsSync);
  for (const other of ignored) {
    problems.warn(
      { file: other },
      `this file is ignored, because ${basename(file ?? '')} is read.`,
    );
  }
  return file;
}
