import { dirname, resolve } from 'node:path';
import { type LoadOptions, loadSettings } from '../config/load-settings.ts';
import type { Settings } from '../config/settings.ts';
import { Problems } from '../support/errors/problems.ts';
import { CodeFolder } from './loading/code-folder.ts';
import { findCodeFolder } from './loading/locate.ts';
import { loadPlugins } from './plugins/load-plugins.ts';
import { PluginSet } from './plugins/plugin-set.ts';

/** An application's folders, settings and plugins: what the server, commands and tests start from. */
export interface Project {
  /** The folder that holds the config folder. */
  readonly root: string;
  readonly configDir: string;
  readonly basePath: string;
  readonly settings: Settings;
  readonly code: CodeFolder;
  readonly plugins: PluginSet;
  /** Mistakes so far. The caller decides whether they stop it. */
  readonly problems: Problems;
}

export interface ProjectOptions extends LoadOptions {
  /** Take `app/` even where a build exists. */
  readonly sources?: boolean;
  /** Runs before a plugin is imported by its path. */
  readonly prepareImport?: () => Promise<void>;
}

/** The folders and settings alone. No code runs, not even a plugin's. */
export function locateProject(
  configDir: string,
  options: ProjectOptions,
  problems: Problems,
): Omit<Project, 'plugins'> {
  const settings = loadSettings(configDir, options, problems);
  return placeProject(configDir, settings, options.sources ?? false, problems);
}

/** Finds the folders that go with settings. */
export function placeProject(
  configDir: string,
  settings: Settings,
  preferSources: boolean,
  problems: Problems,
): Omit<Project, 'plugins'> {
  const root = dirname(configDir);
  const basePath = resolve(root, settings.get('system', 'base_path'));
  const code = new CodeFolder(findCodeFolder([basePath, root], preferSources), problems);
  return { root, configDir, basePath, settings, code, problems };
}

/** Imports the plugins, but sets none up. */
export async function loadProject(
  configDir: string,
  options: ProjectOptions,
  problems: Problems,
): Promise<Project> {
  const trial = new Problems();
  const located = locateProject(configDir, options, trial);
  const project = { ...located, code: new CodeFolder(located.code.path, problems), problems };
  if (project.settings.get('system', 'plugins').length === 0) {
    problems.errors.push(...trial.errors);
    problems.warnings.push(...trial.warnings);
    return { ...project, plugins: new PluginSet([]) };
  }
  // The settings name the plugins, and the plugins say how to read the rest of the settings.
  const plugins = await loadPlugins(project, options.prepareImport);
  const pluginSections = plugins.sections;
  const settings = loadSettings(configDir, { ...options, pluginSections }, problems);
  return { ...project, settings, plugins };
}
