import type { FastifyReply, FastifyRequest } from 'fastify';
import { Exchange } from '../exchange.ts';
import { leaveBodiesUnread } from '../input/payload.ts';
import type { Runtime } from '../runtime.ts';
import { compose } from '../stage.ts';
import { OF_FILES } from '../static/files.ts';
import { publicFileStage, publicPaths } from '../static/public-files.ts';
import { withholdingStage } from '../static/withheld-files.ts';
import { bindRoutes, type CompiledRoute } from './bind-routes.ts';
import { refuserOfUnrouted } from './fallback.ts';
import { answerRaisedErrors, serveRoute } from './fastify-errors.ts';

export interface PublicFolder {
  readonly path: string;
  readonly maxAge: number;
  /** Files that are never served, should they lie in it. */
  readonly withheld: readonly string[];
}

/** Hands the application to Fastify: its routes, its static files and its error answers. */
export async function mount(
  runtime: Runtime,
  routes: readonly CompiledRoute[],
  files: PublicFolder,
): Promise<void> {
  const { fastify } = runtime;
  const ofFiles = new Set<string>();
  const refuseUnrouted = refuserOfUnrouted(ofFiles);
  const fallback = compose(
    [withholdingStage(files.path, files.withheld), publicFileStage(files.path, files.maxAge)],
    refuseUnrouted,
  );
  const handler = (request: FastifyRequest, reply: FastifyReply): Promise<void> =>
    serveRoute(new Exchange(runtime, request, reply), fallback);

  // In this scope the framework reads bodies itself; the routes of plugins keep Fastify's parsers.
  await fastify.register(async (scope) => {
    leaveBodiesUnread(scope);
    answerRaisedErrors(scope);
    scope.setNotFoundHandler(handler);
    bindRoutes(scope, runtime, routes, refuseUnrouted);
    const isRouted = (url: string): boolean => scope.findRoute({ method: 'GET', url }) !== null;
    for (const path of publicPaths(files.path, runtime.routes, isRouted)) {
      const url = path.replaceAll(':', '::');
      if (['GET', 'HEAD'].some((method) => scope.hasRoute({ method, url }))) continue;
      scope.route({ method: ['GET', 'HEAD'], url, handler, config: { [OF_FILES]: true } });
      ofFiles.add(path);
    }
  });
  await fastify.ready();
}
