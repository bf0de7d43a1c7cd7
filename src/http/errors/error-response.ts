import { Http401, Http403, Http404, Http500 } from '../../events/framework-events.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { instantiate } from '../base.ts';
import type { Exchange } from '../exchange.ts';
import type { HttpCodes } from '../http-codes.ts';
import { wantsHtml } from '../negotiate.ts';
import { render } from '../render.ts';
import { addVary, HttpResponse } from '../response.ts';
import { builtInPage, problemResponse } from './built-in-responses.ts';
import { type ProblemDetails, problemOf } from './problem.ts';

const EVENTS = new Map([
  [401, Http401],
  [403, Http403],
  [404, Http404],
  [500, Http500],
]);

/** Reports an error, and answers it with a page for a browser or problem details for a program. */
export async function errorResponse(exchange: Exchange, error: unknown): Promise<HttpResponse> {
  const problem = problemOf(exchange, error);
  report(exchange, problem.status, error);
  const response = await exchange.fork({ viewFolder: 'http_codes' }, (fork) =>
    answer(fork, problem, error),
  );
  if (error instanceof HttpError) {
    for (const [name, value] of Object.entries(error.headers)) response.header(name, value);
  }
  addVary(response.headers, 'Accept');
  return response;
}

function report(exchange: Exchange, status: number, error: unknown): void {
  const { events } = exchange.runtime.app;
  // The loss of a limit's storage is logged once, not for each request that it turns away.
  if (status >= 500 && codeOf(error) !== 'E_LIMIT_UNAVAILABLE')
    exchange.raw.log.error({ err: error }, `${exchange.method} ${exchange.path} failed`);
  const Event = EVENTS.get(status);
  if (Event && events.wants(Event)) {
    void events.emit(new Event(exchange.summary(), exchange.endpoint?.controller, error));
  }
}

async function answer(
  exchange: Exchange,
  problem: ProblemDetails,
  error: unknown,
): Promise<HttpResponse> {
  const { errorController, development } = exchange.runtime;
  const isBrowser = wantsHtml(exchange);
  const builtIn = (): HttpResponse =>
    isBrowser ? builtInPage(problem, development ? error : undefined) : problemResponse(problem);
  if (development && isBrowser && problem.status >= 500) return builtIn();

  try {
    const controller = instantiate(errorController, exchange);
    const method = isBrowser ? pageMethod(controller, problem.status) : controller.renderProblem;
    const result: unknown = await method.call(controller, exchange.request, problem, error);
    if (result === undefined) return builtIn();
    return await render(
      exchange,
      result instanceof HttpResponse ? result : new HttpResponse(problem.status, result),
    );
  } catch (pageError) {
    exchange.raw.log.error({ err: pageError }, `The ${problem.status} page could not be rendered`);
    return builtIn();
  }
}

function pageMethod(controller: HttpCodes, status: number): HttpCodes['renderError'] {
  const own: unknown = Reflect.get(controller, `render${status}`);
  return typeof own === 'function' ? (own as HttpCodes['renderError']) : controller.renderError;
}
