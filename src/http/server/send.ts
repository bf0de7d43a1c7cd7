import { finished } from 'node:stream';
import { BeforeResponse } from '../../events/framework-events.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Exchange } from '../exchange.ts';
import { isLeftUnread } from '../input/payload.ts';
import { addVary, type HttpResponse, PRIVATE } from '../response.ts';

/** Hands a finished response to Fastify. If it cannot be written at once, this waits until it is. */
export function send(exchange: Exchange, response: HttpResponse): MaybePromise<void> {
  const { status, headers, body } = response;
  const { raw, reply, runtime, state } = exchange;
  if (runtime.app.events.wants(BeforeResponse)) {
    void runtime.app.events.emit(
      new BeforeResponse(exchange.summary(), exchange.endpoint?.controller, status),
    );
  }
  // CORS may have named a header already, and Fastify would overwrite it.
  if (headers.vary && reply.hasHeader('vary')) addVary(headers, String(reply.getHeader('vary')));
  if (isPrivate(exchange) && !reply.hasHeader('cache-control'))
    headers['cache-control'] ??= PRIVATE;
  if (runtime.drain.hasBegun || isLeftUnread(raw)) headers.connection = 'close';
  // Fastify's own HEAD routes would forget the length of a file.
  const isHead = raw.method === 'HEAD';
  if (isHead && (typeof body === 'string' || body instanceof Uint8Array)) {
    headers['content-length'] = String(Buffer.byteLength(body));
  }
  state.handedOver = response;
  reply
    .code(status)
    .headers(headers)
    .send(isHead ? undefined : body);
  // Fastify would answer a second time for a handler that settles before its response is out.
  if (state.needsCleaning || !reply.sent) return cleanUpAfter(exchange);
}

export async function cleanUpAfter({ reply, state }: Exchange): Promise<void> {
  await new Promise((resolve) => finished(reply.raw, resolve));
  await state.cleanUp();
}

/** Takes back the headers of a response that could not be sent, so that an error starts clean. */
export function withdraw({ reply, state: { handedOver } }: Exchange): void {
  if (!handedOver) return;
  for (const name of [...Object.keys(handedOver.headers), 'content-encoding']) {
    if (name !== 'vary') reply.removeHeader(name);
  }
}

/** The page cache knows which pages read an empty session, and keeps those for everybody. */
function isPrivate({ state, endpoint }: Exchange): boolean {
  return state.isFiltered || (state.session !== undefined && !endpoint?.route.cache);
}
