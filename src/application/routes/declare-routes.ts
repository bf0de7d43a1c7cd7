import { resolve } from 'node:path';
import type { SystemSettings } from '../../config/sections/system.ts';
import { withDefaultResponse } from '../../routing/default-response.ts';
import { topLevel } from '../../routing/read-route.ts';
import { findRoutesFile, readRoutes, readRoutesFile } from '../../routing/read-routes.ts';
import type { Route } from '../../routing/route.ts';
import type { RouteTable } from '../../routing/route-table.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { displayPath, type Problems } from '../../support/errors/problems.ts';
import { applicationFrame } from '../../support/errors/stack.ts';
import { fromValue } from '../../support/yaml/node.ts';
import { type ClassIndex, referenceTo } from '../loading/class-index.ts';
import type { Project } from '../project.ts';
import type { Services } from '../services.ts';

/** The routes of routes.yaml. An application may have none, unless its settings point at them. */
export function routesOfFile(
  { configDir, basePath, plugins }: Project,
  system: SystemSettings,
  problems: Problems,
): Route[] {
  const folder =
    system.routes_path === undefined ? configDir : resolve(basePath, system.routes_path);
  // Neuron's own examples give routes_path from the project's root, not from the base path.
  const file =
    findRoutesFile(folder, problems) ??
    (system.routes_path && findRoutesFile(resolve(configDir, '..', system.routes_path), problems));
  if (file) return readRoutesFile(file, problems, plugins.routeKeys);
  if (system.routes_path !== undefined) {
    problems.error(
      undefined,
      `system.routes_path names ${displayPath(folder)}, which holds no routes.yaml.`,
    );
  }
  return [];
}

/** The routes that controllers declare in `static routes`. */
export function routesOfControllers(
  { plugins }: Project,
  controllers: ClassIndex,
  problems: Problems,
): Route[] {
  const seen = new Set<unknown>();
  return controllers.all().flatMap((found) => {
    const { Class, file } = found;
    if (!Object.hasOwn(Class, 'routes') || seen.has(Class)) return [];
    seen.add(Class);
    const declared = fromValue(Reflect.get(Class, 'routes'), { file: file.path });
    return readRoutes(
      declared,
      { ...topLevel(plugins.routeKeys), owner: { controller: referenceTo(found) } },
      problems,
    );
  });
}

/** Gives `app.route`. A mistake is reported with the rest, at the line of the call. */
export function routeDeclarer(
  { plugins, problems }: Project,
  table: RouteTable,
): Services['declareRoute'] {
  return (declaration, handler) => {
    if (table.sealed) {
      const message =
        'The routes are sealed once boot has ended. Call app.route() in an initializer, or in the setup option of boot().';
      throw new NeuronError('E_INVALID_ROUTE', message);
    }
    if (typeof declaration !== 'object' || (handler && typeof handler !== 'function')) {
      const message = "Call it as app.route({ route: '/ping', method: 'GET' }, () => 'pong').";
      return problems.error(applicationFrame(new Error()), message);
    }
    const declared = fromValue([declaration], applicationFrame(new Error()));
    for (const route of readRoutes(declared, { ...topLevel(plugins.routeKeys), handler }, problems))
      table.add(withDefaultResponse(route, table.defaultResponse), problems);
  };
}
