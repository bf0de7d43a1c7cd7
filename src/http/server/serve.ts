import { finished, Readable } from 'node:stream';
import { BeforeResponse, RequestReceived } from '../../events/framework-events.ts';
import { runWithAmbient } from '../../support/ambient.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { errorResponse } from '../errors/error-response.ts';
import type { Exchange } from '../exchange.ts';
import { addVary, type HttpResponse, type ResponseHeaders } from '../response.ts';
import type { Handler } from '../stage.ts';
import { joinBatch } from './batch.ts';

/** Takes a request through its handler to the client. Whatever is thrown becomes a response. */
export function serve(exchange: Exchange, handler: Handler): void {
  const { database } = exchange.runtime;
  const work = (): void => handle(exchange, handler);
  runWithAmbient(exchange.ambient(), database ? () => database.scope(work) : work);
}

/**
 * Requests that arrive together are all read, then all run, then all written. Under load that is
 * cheaper than taking each from end to end, and a small body is whole by the time that it is needed.
 */
function handle(exchange: Exchange, handler: Handler): void {
  joinBatch()
    .then(() => {
      receive(exchange);
      return handler(exchange);
    })
    .then(
      (response) => respond(exchange, response),
      (error) => fail(exchange, error),
    );
}

function receive(exchange: Exchange): void {
  const { app, maxUrlLength } = exchange.runtime;
  if (exchange.raw.url.length > maxUrlLength) {
    const message = `The URL is longer than ${maxUrlLength} characters (server.max_url_length).`;
    throw new HttpError(414, message, { code: 'E_LIMIT_EXCEEDED' });
  }
  if (app.events.wants(RequestReceived)) {
    void app.events.emit(new RequestReceived(exchange.summary(), exchange.endpoint?.controller));
  }
}

function respond(exchange: Exchange, response: HttpResponse): void {
  if (exchange.state.needsFinishing) {
    finishAndSend(exchange, response).catch((error) => fail(exchange, error));
    return;
  }
  try {
    send(exchange, response);
  } catch (error) {
    void fail(exchange, error);
  }
}

async function finishAndSend(exchange: Exchange, response: HttpResponse): Promise<void> {
  await exchange.state.finish(response);
  send(exchange, response);
}

async function fail(exchange: Exchange, error: unknown): Promise<void> {
  try {
    await finishAndSend(exchange, await errorResponse(exchange, error));
  } catch (secondError) {
    exchange.raw.log.error({ err: secondError }, 'The error response could not be sent');
    try {
      exchange.reply.code(500).type('text/plain; charset=utf-8').send('Internal Server Error');
    } catch {
      exchange.reply.raw.destroy();
    }
    cleanUpAfter(exchange);
  }
}

function send(exchange: Exchange, { status, headers, body }: HttpResponse): void {
  const { reply, runtime } = exchange;
  if (runtime.app.events.wants(BeforeResponse)) {
    void runtime.app.events.emit(
      new BeforeResponse(exchange.summary(), exchange.endpoint?.controller, status),
    );
  }
  // CORS may have named a header already, and Fastify would overwrite it.
  if (headers.vary && reply.hasHeader('vary')) addVary(headers, String(reply.getHeader('vary')));
  if (runtime.drain.hasBegun) headers.connection = 'close';
  const payload = exchange.raw.method === 'HEAD' ? dropBody(body, headers) : body;
  reply.code(status).headers(headers).send(payload);
  if (exchange.state.needsCleaning) cleanUpAfter(exchange);
}

/** Fastify's own HEAD routes would read a stream to its end, and forget the length of a file. */
function dropBody(body: unknown, headers: ResponseHeaders): undefined {
  if (typeof body === 'string' || body instanceof Uint8Array) {
    headers['content-length'] = String(Buffer.byteLength(body));
  } else if (body instanceof Readable) {
    body.destroy();
  } else {
    (body as ReadableStream | undefined)?.cancel().catch(() => {});
  }
}

function cleanUpAfter({ reply, state }: Exchange): void {
  finished(reply.raw, () => state.cleanUp());
}
