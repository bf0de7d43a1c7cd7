import type { PageStore, Visit } from '../../cache/pages/page-store.ts';
import { type Ambient, currentAmbient, runWithAmbient } from '../../support/ambient.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import type { Exchange } from '../exchange.ts';
import type { Handler } from '../stage.ts';
import { type Capture, capture } from './capture.ts';

/** Runs the action on a fork of the exchange, once the stale page is on its way to the client. */
export function refreshBehind(
  original: Exchange,
  visit: Visit,
  store: PageStore,
  run: Handler,
): void {
  // With the tenant that the filters chose, for they do not run again.
  const ambient = { ...original.ambient(), ...currentAmbient() };
  const produce = () =>
    original.fork({}, (fork) => freshPage(fork, ambient, run), { detached: true });
  store.refresh(visit, produce).catch((error: unknown) => {
    original.raw.log.error({ err: error }, 'Refreshing a stale page failed');
  });
}

async function freshPage(
  exchange: Exchange,
  ambient: Ambient,
  run: Handler,
): Promise<Capture['page']> {
  await new Promise(setImmediate);
  try {
    const { response, page } = await runWithAmbient(ambient, () => capture(exchange, run));
    if (response.status >= 500) throw new HttpError(response.status);
    return page;
  } catch (error) {
    if (error instanceof HttpError && error.status < 500) return undefined;
    throw error;
  }
}
