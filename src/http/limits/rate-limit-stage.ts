import { RateLimitExceeded } from '../../events/framework-events.ts';
import { addressMatcher } from '../../rate-limit/address.ts';
import type { Tally } from '../../rate-limit/counter.ts';
import type { Limiter } from '../../rate-limit/limiter.ts';
import type { Route } from '../../routing/route.ts';
import { ServiceUnavailable, TooManyRequests } from '../../support/errors/http-error.ts';
import { andThen } from '../../support/maybe-promise.ts';
import { phrased } from '../../support/wording.ts';
import type { Exchange } from '../exchange.ts';
import { attempt, type Handler, type Stage } from '../stage.ts';
import { addressOf, byAddress, type Identify } from './limit-key.ts';

/** Makes the stages of one limit. With a counter that is not Redis, they make no promise. */
export class LimitStages {
  readonly #limiter: Limiter;
  readonly #identify: Identify;
  readonly #isAllowed: ((address: string) => boolean) | undefined;
  readonly #limitText: string;
  /** For each route with a backstop, the requests that have reached the limit itself. */
  readonly #arrivals = new Map<Route, WeakSet<Exchange>>();

  constructor(limiter: Limiter, identify: Identify) {
    const { allow, requests } = limiter.settings;
    this.#limiter = limiter;
    this.#identify = identify;
    this.#isAllowed = allow.length > 0 ? addressMatcher(allow) : undefined;
    this.#limitText = String(requests);
  }

  count(route: Route): Stage {
    return (next) => {
      const arrivals = this.#arrivals.get(route);
      return (exchange) => {
        arrivals?.add(exchange);
        if (this.#isAllowed?.(addressOf(exchange))) return next(exchange);
        const client = this.#identify(exchange, route);
        return typeof client === 'string'
          ? this.#admit(exchange, client, next)
          : client.then((name) => this.#admit(exchange, name, next));
      };
    };
  }

  /** Counts by address the requests that end before `count`, such as those that `auth` refuses. */
  backstop(route: Route): Stage {
    const arrivals = new WeakSet<Exchange>();
    this.#arrivals.set(route, arrivals);
    const finish = (exchange: Exchange, outcome: Handler): ReturnType<Handler> =>
      arrivals.has(exchange) || this.#isAllowed?.(addressOf(exchange))
        ? outcome(exchange)
        : this.#admit(exchange, byAddress(exchange), outcome);

    return (next) => (exchange) => {
      const outcome = attempt<Handler>(
        () => andThen(next(exchange), (response) => () => response),
        (error) => () => Promise.reject(error),
      );
      return andThen(outcome, (ready) => finish(exchange, ready));
    };
  }

  #admit(exchange: Exchange, client: string, next: Handler): ReturnType<Handler> {
    return andThen(this.#limiter.count(client), (tally) => {
      this.#judge(exchange, client, tally);
      return next(exchange);
    });
  }

  #judge(exchange: Exchange, client: string, tally: Tally | undefined): void {
    const { name, settings } = this.#limiter;
    if (!tally) {
      throw new ServiceUnavailable(`The storage of ${name} is away.`, {
        code: 'E_LIMIT_UNAVAILABLE',
        headers: { 'retry-after': '1' },
      });
    }
    const { reply } = exchange;
    const remaining = Math.max(0, settings.requests - tally.count);
    // Of several limits, the client is told of the one that it will meet first.
    const told = reply.getHeader('x-ratelimit-remaining');
    if (told === undefined || remaining <= Number(told)) {
      reply.header('x-ratelimit-limit', this.#limitText);
      reply.header('x-ratelimit-remaining', String(remaining));
      reply.header('x-ratelimit-reset', String(Math.ceil(tally.resetAt / 1000)));
    }
    if (tally.count > settings.requests) throw refusal(exchange, name, client, tally);
  }
}

function refusal(exchange: Exchange, limit: string, client: string, { resetAt }: Tally): Error {
  const { events } = exchange.runtime.app;
  if (events.wants(RateLimitExceeded)) {
    void events.emit(
      new RateLimitExceeded(exchange.summary(), exchange.endpoint?.controller, limit, client),
    );
  }
  const seconds = Math.max(1, Math.ceil((resetAt - Date.now()) / 1000));
  const error = new TooManyRequests(`Too many requests. Try again in ${seconds} s.`, {
    code: 'E_RATE_LIMITED',
    headers: { 'retry-after': String(seconds) },
  });
  return phrased(error, 'errors.rate_limited', { seconds });
}
