import { BeforeAction } from '../events/framework-events.ts';
import { isThenable } from '../support/maybe-promise.ts';
import type { View } from '../views/view.ts';
import { instantiate } from './base.ts';
import { ViewResponse } from './deferred-responses.ts';
import type { Exchange } from './exchange.ts';
import { render } from './render.ts';
import type { Request } from './request.ts';
import { HttpResponse } from './response.ts';
import type { Handler } from './stage.ts';

/** The application's code at the end of a route. */
export type Action = (exchange: Exchange) => unknown;

export function controllerAction(Controller: new () => object, name: string): Action {
  return (exchange) => {
    const { events } = exchange.runtime.app;
    const controller = instantiate(Controller, exchange) as Record<
      string,
      (request: Request) => unknown
    >;
    if (events.wants(BeforeAction))
      void events.emit(new BeforeAction(exchange.summary(), Controller, name));
    return controller[name]?.(exchange.request);
  };
}

export function functionAction(handler: (request: never) => unknown): Action {
  return ({ request }) => handler(request as never);
}

/** Runs the action and renders its result; through `view`, where the route names one. */
export function actionHandler(action: Action, view?: Omit<View, 'data'>): Handler {
  const present = view
    ? (exchange: Exchange, data: unknown) =>
        render(
          exchange,
          data instanceof HttpResponse || data instanceof Error
            ? data
            : new ViewResponse(200, { ...view, data: data ?? {} }),
        )
    : render;
  return (exchange) => {
    const result = action(exchange);
    if (!isThenable(result)) return present(exchange, result);
    return Promise.resolve(result).then((value) => present(exchange, value));
  };
}
