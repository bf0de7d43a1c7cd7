import { METHODS } from '../../routing/route.ts';
import { MethodNotAllowed, NotFound } from '../../support/errors/http-error.ts';
import { phrased } from '../../support/wording.ts';
import type { Exchange } from '../exchange.ts';
import { HttpResponse } from '../response.ts';
import type { Handler } from '../stage.ts';

/**
 * Answers a request that no route takes: OPTIONS and 405 follow from the table, the rest is 404.
 * `ofFiles` are the routes of static files, which say nothing of what exists.
 */
export function refuserOfUnrouted(ofFiles: ReadonlySet<string>): Handler {
  return (exchange) => {
    const allowed = allowedMethods(exchange, ofFiles);
    if (allowed.length === 0 || allowed.includes(exchange.method)) throw new NotFound();
    const allow = [...allowed, 'OPTIONS'].join(', ');
    if (exchange.method === 'OPTIONS') return new HttpResponse(204).header('allow', allow);
    const { method } = exchange;
    const error = new MethodNotAllowed(`This path takes ${allow}, but not ${method}.`, {
      headers: { allow },
    });
    throw phrased(error, 'errors.method', { allow, method });
  };
}

function allowedMethods({ runtime, path }: Exchange, ofFiles: ReadonlySet<string>): string[] {
  const isAllowed = (method: string): boolean => {
    const match = runtime.routes.match(method, path);
    // Fastify also has a POST route wherever a form's `_method` may arrive.
    if (match || method === 'POST') return match?.params !== undefined;
    const found = runtime.fastify.findRoute({ method, url: path });
    return found !== null && !(method === 'GET' && ofFiles.has(routeOf(path, found.params['*'])));
  };
  return METHODS.filter(isAllowed).flatMap((method) =>
    method === 'GET' ? ['GET', 'HEAD'] : [method],
  );
}

/** How a route without parameters that took `path` is written, given what its `*` took. */
function routeOf(path: string, rest: string | undefined): string {
  const plain = decodeURIComponent(path).replace(/(?<=.)\/$/, '');
  return rest === undefined ? plain : `${plain.slice(0, plain.length - rest.length)}*`;
}
