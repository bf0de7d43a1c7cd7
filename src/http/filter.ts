import { NeuronError } from '../support/errors/neuron-error.ts';
import { andThen, type MaybePromise } from '../support/maybe-promise.ts';
import { isPlainObject } from '../support/objects.ts';
import { instantiate } from './base.ts';
import type { Exchange } from './exchange.ts';
import type { Provided } from './provided-types.ts';
import { render } from './render.ts';
import type { Request } from './request.ts';
import { HttpResponse } from './response.ts';
import type { Handler, Stage } from './stage.ts';

// biome-ignore lint/suspicious/noConfusingVoidType: a filter that only looks returns nothing
type Optional<T> = MaybePromise<T | undefined | void>;

/**
 * The default export of a file in `app/filters/`: an object or class of this shape, or just the
 * `before` function.
 *
 * ```ts
 * export default {
 *   before: (request) => ({ startedAt: Date.now() }),
 *   after: (request, response) => response.header('X-Served-By', 'blog'),
 * } satisfies Filter;
 * ```
 */
export interface Filter {
  /** Return a response or error to end the request, values for `request.provided`, or nothing. */
  before?(request: Request): Optional<HttpResponse | Error | Partial<Provided>>;
  /** Change the rendered response, or return another. It does not run when an error is thrown. */
  after?(request: Request, response: HttpResponse): Optional<HttpResponse | Error>;
}

/** Undefined when `exported` is no filter. */
export function filterStage(name: string, exported: unknown): Stage | undefined {
  const create = factoryOf(exported);
  if (!create) return undefined;
  return (next) => (exchange) => {
    exchange.state.isFiltered = true;
    const filter = create(exchange);
    return andThen(filter.before?.(exchange.request), (result) => {
      if (result instanceof Error) throw result;
      if (result instanceof HttpResponse) return render(exchange, result);
      if (result !== undefined && result !== null) provide(exchange, name, result);
      return filter.after ? runAfter(filter, next, exchange) : next(exchange);
    });
  };
}

function factoryOf(exported: unknown): ((exchange: Exchange) => Filter) | undefined {
  if (typeof exported !== 'function') return hasHooks(exported) ? () => exported : undefined;
  if (hasHooks(exported.prototype))
    return (exchange) => instantiate(exported as new () => Filter, exchange);
  if (/^class\b/.test(String(exported))) return undefined;
  const filter = { before: exported as Filter['before'] };
  return () => filter;
}

function hasHooks(value: unknown): value is Filter {
  const { before, after } = (value ?? {}) as Filter;
  return typeof before === 'function' || typeof after === 'function';
}

function provide(exchange: Exchange, name: string, values: unknown): void {
  // Whoever returns false means to refuse, so an unknown result must not let the request pass.
  if (!isPlainObject(values)) {
    const kind =
      typeof values === 'object' ? `a ${values?.constructor.name}` : `a ${typeof values}`;
    const message = `The filter "${name}" returned ${kind}. Return nothing, a response, or values such as { user }; throw to refuse.`;
    throw new NeuronError('E_INVALID_FILTER', message);
  }
  exchange.provided = { ...(exchange.provided ?? exchange.endpoint?.route.inject), ...values };
}

function runAfter(filter: Filter, next: Handler, exchange: Exchange): MaybePromise<HttpResponse> {
  return andThen(next(exchange), (response) =>
    andThen(filter.after?.(exchange.request, response), (result) =>
      render(
        exchange,
        result instanceof HttpResponse || result instanceof Error ? result : response,
      ),
    ),
  );
}
