import type { PageStore, Visit } from '../../cache/pages/page-store.ts';
import { runWithAmbient } from '../../support/ambient.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { Exchange } from '../exchange.ts';
import type { Handler } from '../stage.ts';
import { capture } from './capture.ts';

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
      const { response, page } = await runWithAmbient(exchange.ambient(), () =>
        capture(exchange, run),
      );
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
