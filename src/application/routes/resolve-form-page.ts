import { actionHandler } from '../../http/action.ts';
import type { FormPage } from '../../http/browser/form-stage.ts';
import { guardStage } from '../../http/guard/guard-stage.ts';
import { bodyStage } from '../../http/input/read-body.ts';
import { compose, type Handler } from '../../http/stage.ts';
import { buildPath } from '../../routing/build-path.ts';
import { type ActionReference, type Route, routeLabel } from '../../routing/route.ts';
import { Problems } from '../../support/errors/problems.ts';
import type { Wiring } from '../wiring.ts';
import { resolveLoads } from './records/resolve-loads.ts';
import { type ResolvedAction, resolveAction } from './resolve-action.ts';
import { resolveFilters } from './resolve-filters.ts';
import { resolveView } from './resolve-view.ts';

/** The page behind a route's `form`. Gives nothing, and records why, if it cannot be shown. */
export async function resolveFormPage(
  wiring: Wiring,
  route: Route,
  reference: ActionReference,
): Promise<FormPage | undefined> {
  const action = await resolveAction(wiring, route, reference);
  if (!action) return undefined;
  // The mistakes of other routes are reported when those are compiled.
  const quiet = { ...wiring, problems: new Problems() };
  const candidates = await routesShowing(quiet, reference.action, action);
  if (candidates.length === 0 || candidates.includes(route)) {
    const view = candidates.length > 0 ? resolveView(quiet, route, action) : undefined;
    const { controller, viewFolder } = action;
    return {
      handler: actionHandler(action.run, view),
      visit: ({ endpoint, url, params, provided }) => ({
        endpoint: { route, guard: endpoint?.guard, controller, viewFolder },
        url,
        params,
        provided,
      }),
    };
  }

  const nearestFirst = candidates.toSorted((a, b) => sharedStart(b, route) - sharedStart(a, route));
  const page = nearestFirst.find((each) => parameterSources(each, route).every(Boolean));
  if (page) return pageOfRoute(quiet, page, route, action);
  const [nearest = route] = nearestFirst;
  const missing = nearest.pattern.parameters[parameterSources(nearest, route).indexOf(undefined)];
  wiring.problems.error(
    reference.at,
    `${routeLabel(route)}: its form is shown by ${routeLabel(nearest)}, which needs the parameter "${missing}". Add it to this route's path.`,
  );
  return undefined;
}

async function routesShowing(
  wiring: Wiring,
  name: string,
  { controller }: ResolvedAction,
): Promise<Route[]> {
  const found: Route[] = [];
  for (const route of wiring.runtime.routes.routes) {
    if (route.action?.action !== name || !route.methods.includes('GET')) continue;
    const action = await resolveAction(wiring, route, route.action);
    if (action?.controller === controller) found.push(route);
  }
  return found;
}

/** Behind the page's own filters and guard, so that a failed post shows no more than a visit would. */
async function pageOfRoute(
  wiring: Wiring,
  page: Route,
  posted: Route,
  action: ResolvedAction,
): Promise<FormPage> {
  const { endpoints, requests } = wiring.runtime;
  const { extensions } = wiring;
  // Without the core's filters: a limit has counted this request, and a visit needs no token.
  const filters = [
    ...extensions.stagesAt('beforeFilters', page),
    ...(await resolveFilters(wiring, page, extensions.filters)),
    await resolveLoads(wiring, page),
    ...extensions.stagesAt('afterFilters', page),
  ].filter((stage) => stage !== bodyStage);
  const afterGuard = extensions.stagesAt('afterGuard', page);
  const show = actionHandler(action.run, resolveView(wiring, page, action));
  const sources = parameterSources(page, posted);
  let handler: Handler | undefined;
  return {
    handler(exchange) {
      // Not at boot, when the page's route may be yet to be compiled.
      const { guard, references } = endpoints.get(page) ?? {};
      handler ??= compose(
        [...filters, guard && guardStage(page, guard, requests, references), ...afterGuard],
        show,
      );
      return handler(exchange);
    },
    visit({ params: sent, search }) {
      const params = Object.fromEntries(
        page.pattern.parameters.map((name, index) => [name, sent[sources[index] ?? ''] ?? '']),
      );
      const url = buildPath(page, params) + (search && `?${search}`);
      return { endpoint: endpoints.get(page), url, params, provided: undefined };
    },
  };
}

/**
 * For each parameter of the page, that of the posted route which gives it: the one in the same
 * place while the paths agree, as in `/posts/{id}` and `/posts/{post}/comments`, or else its namesake.
 */
function parameterSources(page: Route, posted: Route): (string | undefined)[] {
  const shared = page.pattern.shape.slice(0, sharedStart(page, posted));
  const byPlace = shared.match(/\{\}|\*/g)?.length ?? 0;
  const offered = posted.pattern.parameters;
  return page.pattern.parameters.map((name, index) =>
    index < byPlace ? offered[index] : offered.find((each) => each === name),
  );
}

function sharedStart({ pattern: { shape } }: Route, other: Route): number {
  const differs = shape
    .split('')
    .findIndex((letter, index) => letter !== other.pattern.shape[index]);
  return differs < 0 ? shape.length : differs;
}
