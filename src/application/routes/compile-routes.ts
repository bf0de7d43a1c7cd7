import { RouteRegistered } from '../../events/framework-events.ts';
import { actionHandler, functionAction } from '../../http/action.ts';
import type { Endpoint } from '../../http/exchange.ts';
import { guardStage } from '../../http/guard/guard-stage.ts';
import type { CompiledRoute } from '../../http/server/bind-routes.ts';
import { compose, type Stage } from '../../http/stage.ts';
import type { Guard } from '../../routing/guard.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import { responseShapes } from '../features/openapi.ts';
import type { Feature, Wiring } from '../wiring.ts';
import { resolveLoads } from './records/resolve-loads.ts';
import { resolveReferences } from './records/resolve-references.ts';
import { type ResolvedAction, resolveAction } from './resolve-action.ts';
import { resolveFilters } from './resolve-filters.ts';
import { resolveView } from './resolve-view.ts';

/** Looks up all that the routes name, and composes one handler for each from only what it uses. */
export async function compileRoutes(
  wiring: Wiring,
  features: readonly Feature[],
  isInitialized: boolean,
): Promise<CompiledRoute[]> {
  const { routes, endpoints, requests, app } = wiring.runtime;
  const builtIns = new Map(features.flatMap(({ filters = [] }) => [...filters]));
  const compiled: CompiledRoute[] = [];
  for (const route of routes.routes) {
    const action = route.action
      ? await resolveAction(wiring, route, route.action)
      : withoutController(route);
    const guard = await resolveGuard(wiring, route);
    const { controller, viewFolder = '' } = action ?? {};
    const shapes = await responseShapes(wiring, route);
    const references = await resolveReferences(wiring, route, guard);
    const endpoint: Endpoint = { route, controller, viewFolder, guard, references, shapes };
    const load = await resolveLoads(wiring, route);
    // A page from the cache needs no record, unless a plugin's stage may want to look at it.
    const loadsLate =
      load && route.cache && !wiring.extensions.stagesAt('afterFilters', route).some(Boolean);
    const stages = [
      ...(await stagesOf(features, 'beforeFilters', endpoint)),
      ...(await resolveFilters(wiring, route, builtIns)),
      loadsLate ? undefined : load,
      ...(await stagesOf(features, 'beforeAction', endpoint)),
      loadsLate ? load : undefined,
      guard && guardStage(route, guard, requests, references),
      ...wiring.extensions.stagesAt('afterGuard', route),
    ];
    if (!action) continue;
    // An initializer that did not run may be the one that registers the view type.
    const view = isInitialized || !route.response ? resolveView(wiring, route, action) : undefined;
    const handler = compose(stages, actionHandler(action.run, view));
    endpoints.set(route, endpoint);
    compiled.push({ endpoint, handler });
    if (app.events.wants(RouteRegistered)) {
      const { name, methods, pattern } = route;
      await app.events.emit(
        new RouteRegistered({ name, methods, pattern: pattern.source }, controller),
      );
    }
  }
  return compiled;
}

/** A function given in code, or a static page. */
function withoutController({ handler, inject }: Route): ResolvedAction {
  return {
    controller: undefined,
    viewFolder: '',
    run: handler ? functionAction(handler) : () => inject,
  };
}

async function resolveGuard(
  { schemas, problems }: Wiring,
  route: Route,
): Promise<Guard | undefined> {
  const { request } = route;
  const guard = request && (await schemas.guard(request, routeLabel(route)));
  const meant = guard?.methods;
  if (meant && !route.methods.some((method) => meant.includes(method))) {
    const message = `the request "${request?.name}" is written for ${meant.join(' or ')}. It guards this route all the same.`;
    problems.warn(request?.at, `${routeLabel(route)}: ${message}`);
  }
  return guard;
}

async function stagesOf(
  features: readonly Feature[],
  place: 'beforeFilters' | 'beforeAction',
  endpoint: Endpoint,
): Promise<(Stage | undefined)[]> {
  const stages: (Stage | undefined)[] = [];
  for (const feature of features)
    stages.push(...((await feature[place]?.(endpoint.route, endpoint)) ?? []));
  return stages;
}
