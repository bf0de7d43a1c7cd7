import { resolve } from 'node:path';
import { displayPath, Problems } from '../../../support/errors/problems.ts';
import { writeEditorSchemas } from '../../plugins/editor-schemas.ts';
import { openProject, reportProblems, withWarnings } from '../../project.ts';
import { note, print } from '../../terminal.ts';
import { freshTypes, typesFileOf, writeTypes } from '../../types/write-types.ts';

interface Options {
  readonly config: string | undefined;
  readonly output: string | undefined;
  readonly check: boolean;
}

export async function types({ config, output, check }: Options): Promise<boolean> {
  const project = await openProject(config);
  const file = output === undefined ? typesFileOf(project) : resolve(output);
  const mistakes = new Problems();
  const source = await freshTypes(project, file, mistakes);
  if (!reportProblems(withWarnings(mistakes, project.problems))) return false;
  if (!check) await writeEditorSchemas(project);
  if (source === undefined) {
    print(`${displayPath(file)} is up to date.`);
  } else if (check) {
    note(`${displayPath(file)} is stale. Run "neuron types".`);
    return false;
  } else {
    writeTypes(file, source);
    print(`Wrote ${displayPath(file)}.`);
  }
  return true;
}
