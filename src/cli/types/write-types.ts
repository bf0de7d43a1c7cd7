import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Project } from '../../application/project.ts';
import { RouteTable } from '../../routing/route-table.ts';
import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { displayPath, type Problems } from '../../support/errors/problems.ts';
import { readTextFile } from '../../support/text/text-file.ts';
import { declaredRoutes } from '../declared-routes.ts';
import { FIRST_LINE, typesSource } from './types-source.ts';

/** Not a `.d.ts`, in which `skipLibCheck` would hide the error of a missing action. */
const TYPES_FILE = 'routes.generated.ts';

export function typesFileOf({ code }: Project): string {
  return join(code.path, TYPES_FILE);
}

/** What `file` should hold. Undefined if it does already, or if there are `mistakes`. */
export async function freshTypes(
  project: Project,
  file: string,
  mistakes: Problems,
): Promise<string | undefined> {
  const table = new RouteTable();
  for (const route of await declaredRoutes(project, mistakes)) table.add(route, mistakes);
  const present = existsSync(file) ? readTextFile(file) : '';
  if (present !== '' && !present.startsWith(FIRST_LINE)) {
    mistakes.error({ file }, '`neuron types` did not write this file, and will not overwrite it.');
  }
  if (mistakes.errors.length > 0) return undefined;
  const source = await typesSource(table.routes, project, file);
  return source === present ? undefined : source;
}

/** In one step, because a compiler may be watching. */
export function writeTypes(file: string, source: string): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, source);
    renameSync(draft, file);
  } catch (cause) {
    if (existsSync(draft)) rmSync(draft);
    const message = `${displayPath(file)} cannot be written: ${messageOf(cause)}`;
    throw new NeuronError('E_GENERATOR', message, { cause });
  }
}
