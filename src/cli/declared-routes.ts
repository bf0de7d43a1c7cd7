import { ClassIndex } from '../application/loading/class-index.ts';
import type { Project } from '../application/project.ts';
import { routesOfControllers, routesOfFile } from '../application/routes/declare-routes.ts';
import { findRoutesFile } from '../routing/read-routes.ts';
import type { Route } from '../routing/route.ts';
import { Problems } from '../support/errors/problems.ts';
import { readTextFile } from '../support/text/text-file.ts';
import { loadSources } from './load-sources.ts';

const STATIC_ROUTES = /\bstatic\s+(?:(?:override|readonly|get)\s+)*routes\b|\.routes\s*=[^=]/;

/**
 * The routes of routes.yaml and of `static routes`, with nothing that they name looked up. Only
 * controllers that declare routes are imported. Mistakes in the routes go to `mistakes`; a
 * controller that fails to load is recorded with the project's problems.
 */
export async function declaredRoutes(project: Project, mistakes: Problems): Promise<Route[]> {
  const { root, code, problems } = project;
  const routes = routesOfYaml(project, mistakes);
  const controllers = new ClassIndex();
  for (const file of code.files('controllers')) {
    if (!STATIC_ROUTES.test(problems.attempt(() => readTextFile(file.path)) ?? '')) continue;
    await loadSources(root);
    controllers.add(file, await code.import(file));
  }
  return [...routes, ...routesOfControllers(project, controllers, mistakes)];
}

/** Settings brought over from another project may name a folder that was left behind. */
function routesOfYaml(project: Project, mistakes: Problems): Route[] {
  const { configDir, settings } = project;
  const system = settings.section('system');
  const trial = new Problems();
  const isLost = routesOfFile(project, system, trial).length === 0;
  const [pathMistake] = trial.errors.filter(({ file }) => file === undefined);
  if (!isLost || !pathMistake || !findRoutesFile(configDir, trial)) {
    return routesOfFile(project, system, mistakes);
  }
  mistakes.warn(undefined, `${pathMistake.message} These are the routes of the config folder.`);
  return routesOfFile(project, { ...system, routes_path: undefined }, mistakes);
}
