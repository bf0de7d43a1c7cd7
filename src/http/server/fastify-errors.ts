import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../../support/errors/http-error.ts';
import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { Exchange } from '../exchange.ts';
import type { Runtime } from '../runtime.ts';
import type { Handler } from '../stage.ts';
import { withdraw } from './send.ts';
import { answerError, serve } from './serve.ts';

const EXCHANGE = Symbol('exchange');

type Served = FastifyRequest & { [EXCHANGE]?: Exchange | null };

/** Serves a request so that Fastify's error handler can find its exchange again. */
export function serveRoute(exchange: Exchange, handler: Handler): Promise<void> {
  (exchange.raw as Served)[EXCHANGE] = exchange;
  return serve(exchange, handler);
}

/** Gives an error of Fastify or of one of its plugins the same answer as any other. */
export function answerFastifyErrors(runtime: Runtime): void {
  const { fastify } = runtime;
  fastify.decorateRequest(EXCHANGE, null);
  fastify.setErrorHandler((error: unknown, request: Served, reply) => {
    const failed = request[EXCHANGE];
    const isOfStream = Reflect.get(Object(failed?.state.handedOver?.body), 'errored') === error;
    const refusal = isOfStream ? error : asFastifyReads(error, failed ? undefined : reply);
    const refuse: Handler = () => {
      throw refusal;
    };
    return serve(new Exchange(runtime, request, reply), refuse, answerError);
  });
}

/** What an action throws is answered by `HttpCodes`, even where an application has a handler of its own. */
export function answerRaisedErrors(scope: FastifyInstance): void {
  const outer = scope.errorHandler;
  scope.setErrorHandler((error, request: Served, reply) => {
    const exchange = request[EXCHANGE];
    const answer = exchange?.state.answerRaised;
    if (exchange) {
      exchange.state.answerRaised = undefined;
      withdraw(exchange);
    }
    return answer ? answer() : outer.call(scope, error, request, reply);
  });
}

/** Fastify takes the status from the error, or else from the reply, where @fastify/auth puts it. */
function asFastifyReads(error: unknown, reply: FastifyReply | undefined): unknown {
  if (error instanceof NeuronError) return error;
  const { statusCode, status, headers } = Object(error);
  const chosen = [statusCode, status, reply?.statusCode].find((each) => each >= 400 && each <= 599);
  if ((chosen ?? 500) === 500 && !headers) return error;
  return new HttpError(Number(chosen ?? 500), messageOf(error), { headers, cause: error });
}
