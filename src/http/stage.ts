import type { MaybePromise } from '../support/maybe-promise.ts';
import type { Exchange } from './exchange.ts';
import type { HttpResponse } from './response.ts';

/** Answers a request with a rendered response, or throws. It makes a promise only if it must wait. */
export type Handler = (exchange: Exchange) => MaybePromise<HttpResponse>;

/** One step of a route: a filter, the page cache, the guard. It is called once, at boot. */
export type Stage = (next: Handler) => Handler;

export function compose(stages: readonly (Stage | undefined)[], last: Handler): Handler {
  return stages.reduceRight<Handler>((next, stage) => (stage ? stage(next) : next), last);
}

/** Calls `recover` for a throw and for a rejection alike. */
export function attempt<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}
