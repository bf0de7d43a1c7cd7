import { BeforeAction } from '../events/framework-events.ts';
import { isThenable } from '../support/maybe-promise.ts';
import { SafeHtml } from '../support/text/html.ts';
import { XmlElement } from '../views/formats/xml-element.ts';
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

/** The view that a route puts its action's result through. */
export interface RouteView extends Omit<View, 'data'> {
  /** Set where the view is only a default: what it takes. Other results speak for themselves. */
  readonly takes?: (result: unknown) => boolean;
}

/** An object or a list, and not a body that has a type of its own. */
export function isData(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  if ([Uint8Array, SafeHtml, XmlElement].some((Class) => result instanceof Class)) return false;
  return !['pipe', 'getReader'].some((name) => typeof Reflect.get(result, name) === 'function');
}

/** Runs the action and renders its result; through `view`, where the route names one. */
export function actionHandler(action: Action, view?: RouteView): Handler {
  const present = view ? presenterOf(view) : render;
  return (exchange) => {
    const result = action(exchange);
    if (!isThenable(result)) return present(exchange, result);
    return Promise.resolve(result).then((value) => present(exchange, value));
  };
}

function presenterOf({ takes, ...view }: RouteView): typeof render {
  return (exchange, data) => {
    const isWhole =
      data instanceof HttpResponse || data instanceof Error || takes?.(data) === false;
    return render(exchange, isWhole ? data : new ViewResponse(200, { ...view, data: data ?? {} }));
  };
}
