import { METHODS } from '../../routing/route.ts';
import { MethodNotAllowed, NotFound } from '../../support/errors/http-error.ts';
import type { Exchange } from '../exchange.ts';
import { HttpResponse } from '../response.ts';
import type { Handler } from '../stage.ts';

/** Answers a request that no route takes: OPTIONS and 405 follow from the table, the rest is 404. */
export const refuseUnrouted: Handler = (exchange) => {
  const allowed = allowedMethods(exchange);
  if (allowed.length === 0) throw new NotFound();
  const allow = [...allowed, 'OPTIONS'].join(', ');
  if (exchange.method === 'OPTIONS') return new HttpResponse(204).header('allow', allow);
  throw new MethodNotAllowed(`This path takes ${allow}, but not ${exchange.method}.`, {
    headers: { allow },
  });
};

function allowedMethods({ runtime, path }: Exchange): string[] {
  const isAllowed = (method: string): boolean =>
    // Fastify also has a POST route wherever a form's `_method` may arrive, so ask the table.
    method === 'POST'
      ? runtime.routes.match(method, path) !== undefined
      : runtime.app.fastify.findRoute({ method, url: path }) !== null;
  return METHODS.filter(isAllowed).flatMap((method) =>
    method === 'GET' ? ['GET', 'HEAD'] : [method],
  );
}
