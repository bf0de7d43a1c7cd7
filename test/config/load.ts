import { join } from 'node:path';
import { type LoadOptions, loadSettings } from '../../src/config/load-settings.ts';
import { formatProblem, type Problem, Problems } from '../../src/support/errors/problems.ts';
import { type Files, tempFolder } from '../helpers/temp-folder.ts';

/** Loads the settings of a folder of `files`, or of one neuron.yaml, apart from the machine's variables. */
export function load(files: Files | string, env = {}, overrides?: LoadOptions['overrides']) {
  const folder = tempFolder(typeof files === 'string' ? { 'config/neuron.yaml': files } : files);
  const problems = new Problems();
  const settings = loadSettings(join(folder, 'config'), { env, overrides }, problems);
  const show = (problem: Problem) => formatProblem(problem).replace(`${folder}/`, '');
  return { settings, errors: problems.errors.map(show), warnings: problems.warnings.map(show) };
}
