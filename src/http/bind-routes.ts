import type { FastifyInstance } from 'fastify';
import { formatPattern, type Pattern } from '../routing/pattern.ts';
import type { Method } from '../routing/route.ts';
import { type Endpoint, Exchange } from './exchange.ts';
import { refuseUnrouted } from './fallback.ts';
import { overridingHandler } from './method-override.ts';
import type { Runtime } from './runtime.ts';
import { serve } from './serve.ts';
import type { Handler } from './stage.ts';

export interface CompiledRoute {
  readonly endpoint: Endpoint;
  readonly handler: Handler;
}

/** The routes of one path shape. */
export type RoutesByMethod = ReadonlyMap<Method, CompiledRoute>;

export function bindRoutes(
  scope: FastifyInstance,
  runtime: Runtime,
  routes: readonly CompiledRoute[],
): void {
  const bind = (
    method: Method,
    pattern: Pattern,
    handler: Handler,
    endpoint: Endpoint | undefined,
  ): void => {
    const rest = pattern.parts.find((part) => part.kind === 'rest');
    const named: Handler = rest && 'name' in rest ? nameRest(rest.name, handler) : handler;
    scope.route({
      method,
      url: fastifyPath(pattern),
      handler: (request, reply) => serve(new Exchange(runtime, request, reply, endpoint), named),
    });
  };

  for (const siblings of groupByShape(routes)) {
    const overriding = overridingHandler(siblings, refuseUnrouted);
    for (const [method, { endpoint, handler }] of siblings) {
      if (method !== 'POST' || !overriding) bind(method, endpoint.route.pattern, handler, endpoint);
    }
    if (overriding)
      bind('POST', overriding.pattern, overriding.handler, siblings.get('POST')?.endpoint);
  }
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

export function fastifyPath(pattern: Pick<Pattern, 'parts'>): string {
  return formatPattern(
    pattern,
    ({ kind, name }) => (kind === 'rest' ? '*' : `:${name}`),
    (text) => text.replaceAll(':', '::'),
  );
}

function nameRest(name: string, handler: Handler): Handler {
  return (exchange) => {
    const { '*': rest = '', ...others } = exchange.params;
    exchange.params = { ...others, [name]: rest };
    return handler(exchange);
  };
}
