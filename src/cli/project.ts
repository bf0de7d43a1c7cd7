import { dirname, resolve } from 'node:path';
import { CodeFolder } from '../application/loading/code-folder.ts';
import { findCodeFolder } from '../application/loading/locate.ts';
import { loadSettings } from '../config/load-settings.ts';
import type { Settings } from '../config/settings.ts';
import { formatProblem, Problems } from '../support/errors/problems.ts';
import { configFolder } from './config-folder.ts';
import { note, paint } from './terminal.ts';

/** An application's folders and settings, for a command that does not boot it. */
export interface Project {
  /** The folder that holds the config folder. */
  readonly root: string;
  readonly configDir: string;
  readonly basePath: string;
  readonly settings: Settings;
  /** Call `loadSources` before importing from it. */
  readonly code: CodeFolder;
  /** Mistakes so far. The command decides whether they stop it. */
  readonly problems: Problems;
}

/** `config` is the value of `--config`. None of the application's code runs. */
export function openProject(config: string | undefined, problems = new Problems()): Project {
  const configDir = configFolder(config);
  const root = dirname(configDir);
  const settings = loadSettings(configDir, {}, problems);
  const basePath = resolve(root, settings.get('system', 'base_path'));
  const code = new CodeFolder(findCodeFolder([basePath, root], true), problems);
  return { root, configDir, basePath, settings, code, problems };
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
