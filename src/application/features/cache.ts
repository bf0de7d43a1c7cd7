import { resolve } from 'node:path';
import { openCache } from '../../cache/open-cache.ts';
import { PageCache } from '../../cache/pages/page-cache.ts';
import { PageStore } from '../../cache/pages/page-store.ts';
import type { CacheStorage } from '../../cache/storage/storage.ts';
import type { TieredCache } from '../../cache/tiered-cache.ts';
import { ViewCache } from '../../cache/views/view-cache.ts';
import { effectiveCacheSettings } from '../../config/sections/cache.ts';
import { pageCacheStage } from '../../http/page-cache/page-cache-stage.ts';
import type { EventSink } from '../../support/event-sink.ts';
import type { Logger } from '../../support/logging/logger.ts';
import type { Feature, Wiring } from '../wiring.ts';
import { deployDigest } from './deploy-digest.ts';

/** The caches come before the runtime, because the views stand on them. */
export interface CacheWiring extends Omit<Wiring, 'runtime' | 'schemas'> {
  readonly log: Logger;
  readonly events: EventSink;
  readonly development: boolean;
  readonly storage: CacheStorage | undefined;
}

export async function wireCache(
  wiring: CacheWiring,
): Promise<{ viewCache: ViewCache; pageCache: PageCache; feature: Feature }> {
  const { settings, events, development, offline, problems } = wiring;
  const isSet = (key: string) => settings.has('cache', key);
  const cache = effectiveCacheSettings(settings.section('cache'), isSet, development);
  const { enabled, storage } = cache;
  if (
    enabled &&
    storage === 'memory' &&
    !wiring.storage &&
    settings.get('server', 'workers') !== 1
  ) {
    const consequence = 'so an invalidation reaches only one of the workers. Use file or redis.';
    problems.warn(settings.locate('cache', 'storage'), `cache.storage is memory, ${consequence}`);
  }

  const needsNoRedis = storage === 'redis' && (offline || !enabled);
  const tiered = await openCache(needsNoRedis ? { ...cache, storage: 'memory' } : cache, wiring);
  wiring.onShutdown(() => tiered.close());
  return {
    viewCache: new ViewCache(tiered, cache, { enabled, events }),
    pageCache: new PageCache(tiered),
    feature: enabled ? cachedPages(tiered, wiring) : {},
  };
}

function cachedPages(tiered: TieredCache, wiring: CacheWiring): Feature {
  const { settings, basePath, configDir, code } = wiring;
  const sessionCookie = settings.get('session', 'cookie_name');
  const views = resolve(basePath, settings.get('views', 'path'));
  let store: PageStore | undefined;
  let deploy: string | undefined;
  // Not before a route needs it, which also lets refreshes end before the database closes.
  const openStore = (): PageStore => {
    const opened = new PageStore(tiered);
    wiring.onShutdown(() => opened.settle());
    return opened;
  };
  return {
    beforeAction({ cache: rule }) {
      if (!rule) return [];
      store ??= openStore();
      deploy ??= deployDigest(basePath, [code.path, views, configDir]);
      return [pageCacheStage(rule, store, { sessionCookie, deploy })];
    },
  };
}
