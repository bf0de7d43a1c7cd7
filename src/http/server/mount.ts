import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../../support/errors/http-error.ts';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { Exchange } from '../exchange.ts';
import type { Runtime } from '../runtime.ts';
import { compose } from '../stage.ts';
import { hiddenPublicPaths, publicFileStage } from '../static/public-files.ts';
import { withholdingStage } from '../static/withheld-files.ts';
import { bindRoutes, type CompiledRoute, fastifyPath } from './bind-routes.ts';
import { refuseUnrouted } from './fallback.ts';
import { serve } from './serve.ts';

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
  const { fastify } = runtime.app;
  const fallback = compose(
    [withholdingStage(files.path, files.withheld), publicFileStage(files.path, files.maxAge)],
    refuseUnrouted,
  );
  const serveFallback = (request: FastifyRequest, reply: FastifyReply): void =>
    serve(new Exchange(runtime, request, reply), fallback);

  // In this scope the framework reads bodies itself; the routes of plugins keep Fastify's parsers.
  await fastify.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    // Fastify remembers the parser of a type that is named, but looks for the catch-all each time.
    for (const type of ['application/json', 'application/x-www-form-urlencoded', '*']) {
      scope.addContentTypeParser(type, (_request, _payload, done) => done(null));
    }
    scope.setNotFoundHandler(serveFallback);
    bindRoutes(scope, runtime, routes);
    for (const text of hiddenPublicPaths(files.path, runtime.routes)) {
      const url = fastifyPath({ parts: [{ kind: 'text', text }] });
      if (!scope.hasRoute({ method: 'GET', url }))
        scope.route({ method: ['GET', 'HEAD'], url, handler: serveFallback });
    }
  });
  await fastify.ready();
}

/** Gives an error of Fastify or of one of its plugins the same answer as any other. */
export function answerFastifyErrors(runtime: Runtime): void {
  runtime.app.fastify.setErrorHandler((error: unknown, request, reply) => {
    const { statusCode = 500 } = (error ?? {}) as { statusCode?: number };
    const isRefusal = !(error instanceof HttpError) && statusCode >= 400 && statusCode < 500;
    serve(new Exchange(runtime, request, reply), () => {
      throw isRefusal ? new HttpError(statusCode, messageOf(error), { cause: error }) : error;
    });
  });
}
