import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';

/** The bodies that a `preParsing` hook has replaced, or listens to. */
const handedOn = new WeakMap<FastifyRequest, Readable>();

/** Keeps Fastify from parsing the bodies of a scope, which are read when a route is ready for them. */
export function leaveBodiesUnread(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  // Fastify remembers the parser of a type that is named, but looks for the catch-all each time.
  for (const type of ['application/json', 'application/x-www-form-urlencoded', '*']) {
    scope.addContentTypeParser(type, (request, payload, done) => {
      if (payload !== request.raw || payload.readableFlowing) {
        // It would flow past before anything here listens. An error stays with it, for its reader.
        handedOn.set(
          request,
          payload.pause().on('error', () => {}),
        );
      }
      done(null);
    });
  }
}

/** The stream of the body, as Fastify's hooks hand it on. */
export function payloadOf(request: FastifyRequest): Readable {
  return handedOn.get(request) ?? request.raw;
}

export function isHandedOn(request: FastifyRequest): boolean {
  return handedOn.has(request);
}

/**
 * After a refusal, the rest of a body is read and dropped: a client that is still sending would not
 * see the answer. Not so through a hook's stream, which may unpack a thousand bytes from each.
 */
export function dropRest(request: FastifyRequest): void {
  if (isHandedOn(request)) payloadOf(request).pause();
  else request.raw.removeAllListeners('data').resume();
}

/** The connection of such a request can carry no other. */
export function isLeftUnread(request: FastifyRequest): boolean {
  return handedOn.get(request)?.readableEnded === false;
}
