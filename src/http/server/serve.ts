import { AsyncResource } from 'node:async_hooks';
import { RequestReceived } from '../../events/framework-events.ts';
import { runWithAmbient } from '../../support/ambient.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { messageOf } from '../../support/errors/neuron-error.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { phrased } from '../../support/wording.ts';
import { errorResponse } from '../errors/error-response.ts';
import { statusOf } from '../errors/problem.ts';
import type { Exchange } from '../exchange.ts';
import { localize } from '../localizer.ts';
import type { HttpResponse } from '../response.ts';
import { attempt, type Handler } from '../stage.ts';
import { isStream, openStream } from '../streams.ts';
import { joinBatch } from './batch.ts';
import { cleanUpAfter, send, withdraw } from './send.ts';

type OnError = (exchange: Exchange, error: unknown) => Promise<void>;

/**
 * Takes a request through its handler to the client. It settles as the handler of any Fastify route
 * does, with the response or with the error, which is how plugins time a route and see it fail.
 */
export function serve(
  exchange: Exchange,
  handler: Handler,
  onError: OnError = raise,
): Promise<void> {
  const { database, localizer } = exchange.runtime;
  const ambient = exchange.ambient();
  if (localizer) localize(localizer, exchange, ambient);
  const work = (): Promise<void> => handle(exchange, handler, onError);
  return runWithAmbient(ambient, database ? () => database.scope(work) : work);
}

/** Reports an error and answers it. This never rejects. */
export async function answerError(exchange: Exchange, error: unknown): Promise<void> {
  const { reply, raw } = exchange;
  try {
    withdraw(exchange);
    await finishAndSend(exchange, await errorResponse(exchange, error));
  } catch (secondError) {
    raw.log.error({ err: secondError }, 'The error response could not be sent');
    try {
      withdraw(exchange);
      reply.code(500).type('text/plain; charset=utf-8').send('Internal Server Error');
    } catch {
      reply.raw.destroy();
    }
    await cleanUpAfter(exchange);
  }
}

/**
 * Requests that arrive together are all read, then all run, then all written. Under load that is
 * cheaper than taking each from end to end, and a small body is whole by the time that it is needed.
 */
function handle(exchange: Exchange, handler: Handler, onError: OnError): Promise<void> {
  const fail = (error: unknown): Promise<void> => onError(exchange, error);
  return joinBatch()
    .then(() => {
      receive(exchange);
      return handler(exchange);
    })
    .then((response) => attempt(() => respond(exchange, response), fail), fail);
}

function receive(exchange: Exchange): void {
  const { app, maxUrlLength } = exchange.runtime;
  if (exchange.raw.url.length > maxUrlLength) {
    const message = `The URL is longer than ${maxUrlLength} characters (server.max_url_length).`;
    const error = new HttpError(414, message, { code: 'E_LIMIT_EXCEEDED' });
    throw phrased(error, 'errors.max_url_length', { limit: maxUrlLength });
  }
  if (app.events.wants(RequestReceived)) {
    void app.events.emit(new RequestReceived(exchange.summary(), exchange.endpoint?.controller));
  }
}

function respond(exchange: Exchange, response: HttpResponse): MaybePromise<void> {
  const isReady = !exchange.state.needsFinishing && !isStream(response.body);
  return isReady ? send(exchange, response) : finishAndSend(exchange, response);
}

async function finishAndSend(exchange: Exchange, response: HttpResponse): Promise<void> {
  if (isStream(response.body)) response.body = await openStream(exchange, response);
  await exchange.state.finish(response);
  await send(exchange, response);
}

/** Passes an error through Fastify's hooks and channels, to the error handler that answers it. */
function raise(exchange: Exchange, error: unknown): Promise<void> {
  const { reply, endpoint, state } = exchange;
  const status = statusOf(exchange, error);
  // To Fastify, a path without a route is no error.
  if (reply.sent || (!endpoint && status < 500)) return answerError(exchange, error);
  // Fastify calls its error handler outside the context of this request.
  const context = new AsyncResource('neuron:error');
  state.answerRaised = () => context.runInAsyncScope(answerError, undefined, exchange, error);
  reply.code(status);
  throw error instanceof Error ? error : new Error(messageOf(error), { cause: error });
}
