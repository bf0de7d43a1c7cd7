import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { ProblemsError } from '../../support/errors/problems.ts';
import { readTextFile } from '../../support/text/text-file.ts';

/** The version in a folder's `.version.json`, else in its `package.json`. */
export function readVersion(folder: string): string | undefined {
  const { version, major, minor, patch } = readJson(join(folder, '.version.json'));
  if (major != null) return `${major}.${minor ?? 0}.${patch ?? 0}`;
  return (version ?? readJson(join(folder, 'package.json')).version)?.toString();
}

function readJson(file: string): Record<string, string | number | undefined> {
  if (!existsSync(file)) return {};
  const text = readTextFile(file);
  try {
    return JSON.parse(text) ?? {};
  } catch (error) {
    const message = `invalid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`;
    throw new ProblemsError('E_FILE_UNREADABLE', [{ file, message }]);
  }
}
