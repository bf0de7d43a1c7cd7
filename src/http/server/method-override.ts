import type { Pattern } from '../../routing/pattern.ts';
import type { Method } from '../../routing/route.ts';
import { andThen } from '../../support/maybe-promise.ts';
import { isPlainObject } from '../../support/objects.ts';
import type { Exchange } from '../exchange.ts';
import { isForm, readBody } from '../input/read-body.ts';
import type { Handler } from '../stage.ts';
import type { CompiledRoute, RoutesByMethod } from './bind-routes.ts';

const OVERRIDES: readonly Method[] = ['PUT', 'PATCH', 'DELETE'];

/** The POST handler of a path on which a form's `_method` can choose another route. */
export function overridingHandler(
  siblings: RoutesByMethod,
  elsewhere: Handler,
): { pattern: Pattern; handler: Handler } | undefined {
  const overridden = OVERRIDES.map((method) => siblings.get(method)).find(Boolean);
  if (!overridden) return undefined;
  const post = siblings.get('POST');
  const { pattern } = (post ?? overridden).endpoint.route;
  const asPost = post?.handler ?? elsewhere;

  const handler: Handler = (exchange) => {
    if (!isForm(exchange)) return asPost(exchange);
    return andThen(readBody(exchange), ({ value }) => {
      const asked = isPlainObject(value) ? String(value._method).toUpperCase() : undefined;
      const method = OVERRIDES.find((each) => each === asked);
      if (!method) return asPost(exchange);
      exchange.method = method;
      const target = siblings.get(method);
      // The parameters of a POST route with constraints are yet to be found.
      if (!target || post?.endpoint.route.where.size) return elsewhere(exchange);
      const values = pattern.parameters.map((name) => exchange.params[name]);
      return switchTo(target, values, exchange);
    });
  };
  return { pattern, handler };
}

/** For a request whose method no route of the matched path has: a wider pattern may have it. */
export function reroutingHandler(
  routes: readonly CompiledRoute[],
  refuseUnrouted: Handler,
): Handler {
  const byRoute = new Map(routes.map((compiled) => [compiled.endpoint.route, compiled]));
  return (exchange) => {
    const match = exchange.runtime.routes.match(exchange.method, exchange.path);
    const target = match && byRoute.get(match.route);
    if (!target || !match.params) return refuseUnrouted(exchange);
    return switchTo(target, Object.values(match.params), exchange);
  };
}

function switchTo(
  { endpoint, handler }: CompiledRoute,
  values: readonly (string | undefined)[],
  exchange: Exchange,
): ReturnType<Handler> {
  const { parameters } = endpoint.route.pattern;
  exchange.endpoint = endpoint;
  exchange.params = Object.fromEntries(
    parameters.map((name, index) => [name, values[index] ?? '']),
  );
  return handler(exchange);
}
