import type { FastifyInstance } from 'fastify';
import { matcherOf } from '../../routing/match-path.ts';
import { formatPattern, type Pattern, type PatternPart } from '../../routing/pattern.ts';
import type { Method } from '../../routing/route.ts';
import { NotFound } from '../../support/errors/http-error.ts';
import { type Endpoint, Exchange } from '../exchange.ts';
import type { Runtime } from '../runtime.ts';
import type { Handler } from '../stage.ts';
import { serveRoute } from './fastify-errors.ts';
import { overridingHandler, reroutingHandler } from './method-override.ts';

export interface CompiledRoute {
  readonly endpoint: Endpoint;
  readonly handler: Handler;
}

/** The routes of one path shape. */
export type RoutesByMethod = ReadonlyMap<Method, CompiledRoute>;

export function bindRoutes(
  scope: FastifyInstance,
  runtime: Runtime,
  compiled: readonly CompiledRoute[],
  refuseUnrouted: Handler,
): void {
  const routes = compiled.map(withConstraints);
  const bind = (
    method: Method,
    pattern: Pattern,
    handler: Handler,
    endpoint: Endpoint | undefined,
  ): void => {
    // A route with constraints divides its path anew.
    const named = endpoint?.route.where.size
      ? handler
      : pattern.parts.reduce(takeParameter, handler);
    scope.route({
      method: method === 'GET' ? ['GET', 'HEAD'] : method,
      url: fastifyPath(pattern),
      handler: (request, reply) =>
        serveRoute(new Exchange(runtime, request, reply, endpoint), named),
    });
  };

  const elsewhere = reroutingHandler(routes, refuseUnrouted);
  for (const siblings of groupByShape(routes)) {
    const overriding = overridingHandler(siblings, elsewhere);
    for (const [method, { endpoint, handler }] of siblings) {
      if (method !== 'POST' || !overriding) bind(method, endpoint.route.pattern, handler, endpoint);
    }
    if (overriding)
      bind('POST', overriding.pattern, overriding.handler, siblings.get('POST')?.endpoint);
  }
}

/** Fastify's router goes by the shape of a path alone. */
function withConstraints({ endpoint, handler }: CompiledRoute): CompiledRoute {
  const { pattern, where } = endpoint.route;
  if (where.size === 0) return { endpoint, handler };
  const match = matcherOf(pattern, where);
  return {
    endpoint,
    handler(exchange) {
      const params = match(exchange.path);
      if (!params) throw new NotFound();
      exchange.params = params;
      return handler(exchange);
    },
  };
}

function groupByShape(routes: readonly CompiledRoute[]): Iterable<RoutesByMethod> {
  const shapes = new Map<string, Map<Method, CompiledRoute>>();
  for (const compiled of routes) {
    const { pattern, methods } = compiled.endpoint.route;
    const siblings = shapes.get(pattern.shape) ?? new Map<Method, CompiledRoute>();
    for (const method of methods) siblings.set(method, compiled);
    shapes.set(pattern.shape, siblings);
  }
  return shapes.values();
}

function fastifyPath(pattern: Pattern): string {
  return formatPattern(
    pattern,
    ({ kind, name }) => (kind === 'rest' ? '*' : `:${name}`),
    (text) => text.replaceAll(':', '::'),
  );
}

/** Fastify lets a parameter be empty, and calls the rest `*`. */
function takeParameter(handler: Handler, part: PatternPart): Handler {
  if (part.kind === 'text') return handler;
  const { name } = part;
  if (part.kind === 'parameter') {
    return (exchange) => {
      if (exchange.params[name] === '') throw new NotFound();
      return handler(exchange);
    };
  }
  return (exchange) => {
    const { '*': rest = '', ...others } = exchange.params;
    exchange.params = { ...others, [name]: rest };
    return handler(exchange);
  };
}
