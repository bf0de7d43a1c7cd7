import { dirname } from 'node:path';
import { loadProject, locateProject, type Project } from '../application/project.ts';
import { formatProblem, Problems } from '../support/errors/problems.ts';
import { configFolder } from './config-folder.ts';
import { loadSources } from './load-sources.ts';
import { note, paint } from './terminal.ts';

/**
 * For a command that does not boot the application. `config` is the value of `--config`. Call
 * `loadSources` before importing from its `code`.
 */
export function openProject(config: string | undefined): Promise<Project> {
  const configDir = configFolder(config);
  const prepareImport = () => loadSources(dirname(configDir));
  return loadProject(configDir, { sources: true, prepareImport }, new Problems());
}

/** For a command that must work while the application's code or a plugin is broken. */
export function findProject(config: string | undefined): Omit<Project, 'plugins'> {
  return locateProject(configFolder(config), { sources: true }, new Problems());
}

/** Prints the warnings and errors on standard error, each once. True if there is no error. */
export function reportProblems({ errors, warnings }: Problems): boolean {
  for (const line of new Set(warnings.map(formatProblem))) {
    note(`${paint('yellow', 'warning')} ${line}`);
  }
  for (const line of new Set(errors.map(formatProblem))) note(`${paint('red', 'error')} ${line}`);
  return errors.length === 0;
}

/** For a command that can do its work in spite of `tolerated`, but not of its own `mistakes`. */
export function withWarnings(mistakes: Problems, tolerated: Problems): Problems {
  mistakes.warnings.push(...tolerated.errors);
  return mistakes;
}
