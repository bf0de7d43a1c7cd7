import type { Pattern } from '../routing/pattern.ts';
import type { Method } from '../routing/route.ts';
import { andThen } from '../support/maybe-promise.ts';
import { isPlainObject } from '../support/objects.ts';
import type { CompiledRoute, RoutesByMethod } from './bind-routes.ts';
import type { Exchange } from './exchange.ts';
import { isForm, readBody } from './input/read-body.ts';
import type { Handler } from './stage.ts';

const OVERRIDES: readonly Method[] = ['PUT', 'PATCH', 'DELETE'];

/** The POST handler of a path on which a form's `_method` can choose another route. */
export function overridingHandler(
  siblings: RoutesByMethod,
  refuse: Handler,
): { pattern: Pattern; handler: Handler } | undefined {
  const overridden = OVERRIDES.map((method) => siblings.get(method)).find(Boolean);
  if (!overridden) return undefined;
  const post = siblings.get('POST');
  const { pattern } = (post ?? overridden).endpoint.route;
  const asPost = post?.handler ?? refuse;

  const handler: Handler = (exchange) => {
    if (!isForm(exchange)) return asPost(exchange);
    return andThen(readBody(exchange), ({ value }) => {
      const asked = isPlainObject(value) ? String(value._method).toUpperCase() : undefined;
      const method = OVERRIDES.find((each) => each === asked);
      if (!method) return asPost(exchange);
      exchange.method = method;
      const target = siblings.get(method);
      return target ? switchTo(target, pattern, exchange) : refuse(exchange);
    });
  };
  return { pattern, handler };
}

function switchTo(
  { endpoint, handler }: CompiledRoute,
  matched: Pattern,
  exchange: Exchange,
): ReturnType<Handler> {
  const values = matched.parameters.map((name) => exchange.params[name] ?? '');
  exchange.endpoint = endpoint;
  exchange.params = Object.fromEntries(
    endpoint.route.pattern.parameters.map((name, index) => [name, values[index] ?? '']),
  );
  return handler(exchange);
}
