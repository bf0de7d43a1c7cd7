import type { PageStore, Visit } from '../cache/page-store.ts';
import { HttpError } from '../support/http-error.ts';
import { runInScope } from '../support/scope.ts';
import { Exchange } from './exchange.ts';
import { capture } from './page-capture.ts';
import type { Handler } from './stage.ts';

/** Runs the action on a copy of the exchange, once the stale page is on its way to the client. */
export function refreshBehind(
  original: Exchange,
  visit: Visit,
  store: PageStore,
  run: Handler,
): void {
  const { runtime, raw, reply, endpoint, params, provided, body } = original;
  const produce = async () => {
    const exchange = Object.assign(new Exchange(runtime, raw, reply, endpoint), {
      params,
      provided,
      body,
    });
    await new Promise(setImmediate);
    try {
      const { response, page } = await runInScope(exchange.scope(), () => capture(exchange, run));
      if (response.status >= 500) throw new HttpError(response.status);
      return page;
    } catch (error) {
      if (error instanceof HttpError && error.status < 500) return undefined;
      throw error;
    } finally {
      for (const cleanup of exchange.cleanups ?? []) await cleanup();
    }
  };
  store.refresh(visit, produce).catch((error: unknown) => {
    raw.log.error({ err: error }, 'Refreshing a stale page failed');
  });
}
