import { RateLimitExceeded } from '../events/framework-events.ts';
import { addressMatcher } from '../rate-limit/address.ts';
import type { Tally } from '../rate-limit/counter.ts';
import type { Limiter } from '../rate-limit/limiter.ts';
import type { Route } from '../routing/route.ts';
import { ServiceUnavailable, TooManyRequests } from '../support/http-error.ts';
import type { Exchange } from './exchange.ts';
import { addressOf, type Identify } from './limit-key.ts';
import type { Handler, Stage } from './stage.ts';

/** Gives the maker of a limit's stage for each route. With a counter that is not Redis, it makes no promise. */
export function rateLimitStages(limiter: Limiter, identify: Identify): (route: Route) => Stage {
  const { allow, requests } = limiter.settings;
  const isAllowed = allow.length > 0 ? addressMatcher(allow) : undefined;
  const limitText = String(requests);

  function judge(exchange: Exchange, client: string, tally: Tally | undefined): void {
    if (!tally) {
      const headers = { 'retry-after': '1' };
      throw new ServiceUnavailable(`The storage of ${limiter.name} is away.`, {
        code: 'E_LIMIT_UNAVAILABLE',
        headers,
      });
    }
    const { reply } = exchange;
    const remaining = Math.max(0, requests - tally.count);
    // Of several limits, the client is told of the one that it will meet first.
    const told = reply.getHeader('x-ratelimit-remaining');
    if (told === undefined || remaining <= Number(told)) {
      reply.header('x-ratelimit-limit', limitText);
      reply.header('x-ratelimit-remaining', String(remaining));
      reply.header('x-ratelimit-reset', String(Math.ceil(tally.resetAt / 1000)));
    }
    if (tally.count > requests) throw refusal(exchange, limiter.name, client, tally);
  }

  return (route) => (next) => {
    const count = (exchange: Exchange, client: string): ReturnType<Handler> => {
      const proceed = (tally: Tally | undefined) => {
        judge(exchange, client, tally);
        return next(exchange);
      };
      const tally = limiter.count(client);
      return tally instanceof Promise ? tally.then(proceed) : proceed(tally);
    };
    return (exchange) => {
      if (isAllowed?.(addressOf(exchange))) return next(exchange);
      const client = identify(exchange, route);
      return typeof client === 'string'
        ? count(exchange, client)
        : client.then((name) => count(exchange, name));
    };
  };
}

function refusal(exchange: Exchange, limit: string, client: string, { resetAt }: Tally): Error {
  const { events } = exchange.runtime.app;
  if (events.wants(RateLimitExceeded)) {
    void events.emit(
      new RateLimitExceeded(exchange.summary(), exchange.endpoint?.controller, limit, client),
    );
  }
  const seconds = Math.max(1, Math.ceil((resetAt - Date.now()) / 1000));
  return new TooManyRequests(`Too many requests. Try again in ${seconds} s.`, {
    code: 'E_RATE_LIMITED',
    headers: { 'retry-after': String(seconds) },
  });
}
