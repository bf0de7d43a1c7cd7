import { hash } from 'node:crypto';
import type { CacheEntry } from '../../cache/entry.ts';
import { detailsOf, type PageStore } from '../../cache/pages/page-store.ts';
import { CacheHit, CacheMiss } from '../../events/framework-events.ts';
import type { PageCacheRule } from '../../routing/route.ts';
import { andThen } from '../../support/maybe-promise.ts';
import { isAmong } from '../entity-tags.ts';
import type { Exchange } from '../exchange.ts';
import { addVary, HttpResponse } from '../response.ts';
import type { Runtime } from '../runtime.ts';
import type { Handler, Stage } from '../stage.ts';
import { bypassesPageCache } from './bypass.ts';
import { capture } from './capture.ts';
import { refreshBehind } from './refresh.ts';
import { PageVisit } from './visit.ts';

/** Answers from the page cache, without a promise when the page is in memory. */
export function pageCacheStage(
  rule: PageCacheRule,
  store: PageStore,
  { sessionCookie, deploy }: { readonly sessionCookie: string; readonly deploy: string },
): Stage {
  let edition: string | undefined;

  return (next) => {
    const run: Handler = (exchange) =>
      andThen(next(exchange), (response) => {
        for (const name of rule.vary) addVary(response.headers, name);
        return response;
      });

    const pass: Handler = (exchange) =>
      andThen(run(exchange), (response) => {
        response.headers['x-cache'] = 'MISS';
        return response;
      });

    const hit = (exchange: Exchange, visit: PageVisit, entry: CacheEntry, now: number) => {
      if (entry.freshUntil <= now && exchange.raw.method === 'GET') {
        refreshBehind(exchange, visit, store, run);
      }
      announce(CacheHit, exchange);
      const response = new HttpResponse(200, entry.body);
      Object.assign(response.headers, detailsOf(entry).headers);
      response.headers.age = String(Math.max(0, Math.floor((now - entry.createdAt) / 1000)));
      return finish(exchange, response, 'HIT');
    };

    const miss = async (exchange: Exchange, visit: PageVisit) => {
      let own: HttpResponse | undefined;
      const entry = await store.obtain(visit, async () => {
        announce(CacheMiss, exchange);
        const { response, page } = await capture(exchange, run);
        own = response;
        // An action may leave out the body of a HEAD.
        return exchange.raw.method === 'GET' ? page : undefined;
      });
      return entry
        ? hit(exchange, visit, entry, Date.now())
        : finish(exchange, own as HttpResponse, 'MISS');
    };

    return (exchange) => {
      if (bypassesPageCache(exchange, sessionCookie)) return pass(exchange);
      edition ??= editionOf(rule, deploy, exchange.runtime);
      const visit = new PageVisit(exchange, rule, edition);
      const now = Date.now();
      const entry = store.peek(visit, now);
      if (entry) return hit(exchange, visit, entry, now);
      if (store.admits(visit, now)) return miss(exchange, visit);
      announce(CacheMiss, exchange);
      return pass(exchange);
    };
  };
}

/** Each deploy has pages of its own, also while an older one still runs beside it. */
function editionOf(rule: PageCacheRule, deploy: string, { app, system }: Runtime): string {
  const parts = [deploy, app.version, system.url, rule];
  return hash('sha256', JSON.stringify(parts), 'base64url').slice(0, 8);
}

function finish(exchange: Exchange, response: HttpResponse, outcome: 'HIT' | 'MISS'): HttpResponse {
  const { headers } = response;
  headers['x-cache'] = outcome;
  const known = exchange.raw.headers['if-none-match'];
  if (known === undefined || response.status !== 200) return response;
  if (headers.etag === undefined || !Buffer.isBuffer(response.body)) return response;
  if (!isAmong(String(headers.etag), known)) return response;
  response.status = 304;
  response.body = undefined;
  delete headers['content-type'];
  delete headers['content-length'];
  return response;
}

function announce(Event: typeof CacheHit | typeof CacheMiss, exchange: Exchange): void {
  const { events } = exchange.runtime.app;
  if (!events.wants(Event)) return;
  void events.emit(new Event('page', exchange.raw.url, exchange.endpoint?.controller));
}
