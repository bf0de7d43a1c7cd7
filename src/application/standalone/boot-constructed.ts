import { join } from 'node:path';
import { checkNames } from '../../config/check-names.ts';
import { Synth } from '../../dto/synth/synth.ts';
import { Problems } from '../../support/errors/problems.ts';
import { assemble } from '../assemble.ts';
import { onGroundwork, openLog, reportProblems } from '../groundwork.ts';
import type { BaseApplication } from '../lifecycle/base-application.ts';
import { loadPlugins } from '../plugins/load-plugins.ts';
import { type Project, placeProject } from '../project.ts';
import type { Configuration } from './configuration.ts';
import { loadStandalone } from './load-standalone.ts';

/** Does for an application that was given a source of settings what `boot` does for a folder. */
export async function bootConstructed(
  app: BaseApplication,
  configuration: Configuration,
  { keepsLog }: { keepsLog: boolean },
): Promise<void> {
  const project = await projectOf(app.basePath, configuration);
  Object.assign(app, { basePath: project.basePath });
  if (!keepsLog) {
    const { log, close } = openLog(project, { serves: false });
    Object.assign(app, { log });
    app.onShutdown(close);
  }
  await onGroundwork({ ...project, app, synth: new Synth(), offline: false }, async (groundwork) =>
    loadStandalone(groundwork, await assemble(groundwork, undefined)),
  );
  reportProblems(app, project.problems);
}

async function projectOf(root: string, { settings, sources }: Configuration): Promise<Project> {
  const problems = new Problems();
  // The settings name the plugins, and the plugins say how to read the rest of the settings.
  settings.check(new Problems());
  const placed = placeProject(join(root, 'config'), settings, false, problems);
  const plugins = await loadPlugins(placed);
  checkNames(sources, problems, plugins.sections);
  settings.check(problems, plugins.sections);
  return { ...placed, plugins };
}
