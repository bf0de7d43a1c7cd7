import { isDeepStrictEqual } from 'node:util';
import type { Exchange } from '../exchange.ts';
import { decodeQuery } from '../input/url-encoded.ts';

/** Whether a request must neither get a cached page nor make one. */
export function bypassesPageCache(exchange: Exchange, sessionCookie: string): boolean {
  const { method, headers } = exchange.raw;
  if (exchange.state.skipsPageCache) return true;
  if ((method !== 'GET' && method !== 'HEAD') || headers.authorization !== undefined) return true;
  if (headers.cookie?.includes(sessionCookie) && sessionCookie in exchange.cookies) return true;
  return hasFilters(exchange) && isAltered(exchange);
}

export function hasFilters({ endpoint }: Exchange): boolean {
  return endpoint !== undefined && endpoint.route.filters.length > 0;
}

/** A filter may write `request.user = user`, as in Express, and no read of that could be noticed. */
function isAltered({ request, params, parsedQuery, search, runtime }: Exchange): boolean {
  if (Reflect.ownKeys(request).length > 0) return true;
  // Parameters that are text are in the key.
  if (Object.values(params).some((value) => typeof value !== 'string')) return true;
  return (
    parsedQuery !== undefined &&
    !isDeepStrictEqual(parsedQuery, decodeQuery(search, runtime.requests))
  );
}
