import type { Socket } from 'node:net';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import type { Logger } from 'pino';
import type { ServerSettings } from '../../config/sections/server.ts';
import { METHODS } from '../../routing/route.ts';
import type { SubPath } from '../../routing/sub-path.ts';
import { statusTitle } from '../../support/errors/http-error.ts';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { withoutLocale } from '../localizer.ts';
import { fastifyLogging } from './fastify-logging.ts';
import { tidyRequest } from './tidy-request.ts';

const ROOM_FOR_HEADERS = 32 * 1024;

export interface FastifyOptions {
  readonly server: ServerSettings;
  readonly subPath: SubPath;
  readonly maxBodySize: number;
  readonly log: Logger;
  readonly logRequests: boolean;
}

export function createFastify({
  server,
  subPath,
  maxBodySize,
  log,
  logRequests,
}: FastifyOptions): FastifyInstance {
  const logging = fastifyLogging(log, logRequests);
  const requestTimeout = Math.ceil(server.request_timeout * 1000);
  const isRouted = (url: string): boolean =>
    METHODS.some((method) => fastify.findRoute({ method, url }) !== null);
  const fastify: FastifyInstance = Fastify({
    ...logging.options,
    rewriteUrl: (message) => {
      const url = subPath.strip(tidyRequest(message, server.trust_proxy !== false), isRouted);
      return withoutLocale(message, url, subPath, isRouted);
    },
    trustProxy: proxyRule(server.trust_proxy),
    bodyLimit: Math.max(1, maxBodySize),
    requestTimeout,
    http: {
      maxHeaderSize: server.max_url_length + ROOM_FOR_HEADERS,
      // Node derives its timeout for headers from this one, and looks only every 30 s by default.
      requestTimeout,
      connectionsCheckingInterval: 1000,
    },
    // A request that arrives on an open connection during shutdown is still served.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: Number.MAX_SAFE_INTEGER },
    frameworkErrors: (error, request, reply) => fastify.errorHandler(error, request, reply),
    clientErrorHandler: (error, socket) => refuseConnection(error, socket, server),
  });
  logging.attach(fastify);
  fastify.addHook('onRoute', ({ url }) => subPath.noteRoute(url));
  return fastify;
}

/** Given a number, Fastify trusts nobody; a function keeps the meaning of a count of hops. */
function proxyRule(trusted: ServerSettings['trust_proxy']): FastifyServerOptions['trustProxy'] {
  if (typeof trusted === 'number') return (_address, hop) => hop < trusted;
  return typeof trusted === 'boolean' ? trusted : [...trusted];
}

/** Answers what Node could not read as a request. There is only a socket to write to. */
function refuseConnection(error: Error, socket: Socket, server: ServerSettings): void {
  const known: Record<string, [number, string]> = {
    ERR_HTTP_REQUEST_TIMEOUT: [
      408,
      `The request took over ${server.request_timeout} s to arrive (server.request_timeout).`,
    ],
    HPE_HEADER_OVERFLOW: [
      431,
      `The URL and headers are over ${server.max_url_length} (server.max_url_length) plus ${ROOM_FOR_HEADERS} bytes.`,
    ],
  };
  const [status, detail] = known[codeOf(error) ?? ''] ?? [400, 'The request is not valid HTTP.'];
  if (socket.writable) {
    const body = JSON.stringify({
      type: 'about:blank',
      title: statusTitle(status),
      status,
      detail,
    });
    const headers = `Content-Type: application/problem+json\r\nContent-Length: ${body.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${status} ${statusTitle(status)}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
