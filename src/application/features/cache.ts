import { resolve } from 'node:path';
import { openCache } from '../../cache/open-cache.ts';
import { PageCache } from '../../cache/pages/page-cache.ts';
import { PageStore } from '../../cache/pages/page-store.ts';
import type { CacheStorage } from '../../cache/storage/storage.ts';
import type { TieredCache } from '../../cache/tiered-cache.ts';
import { ViewCache } from '../../cache/views/view-cache.ts';
import { effectiveCacheSettings } from '../../config/sections/cache.ts';
import { pageCacheStage } from '../../http/page-cache/page-cache-stage.ts';
import type { Feature, Groundwork } from '../wiring.ts';
import { deployDigest } from './deploy-digest.ts';

export async function wireCache(
  groundwork: Groundwork,
  ownStorage: CacheStorage | undefined,
): Promise<{ viewCache: ViewCache; pageCache: PageCache; feature: Feature }> {
  const { app, settings, basePath, redis, offline, problems } = groundwork;
  const { log, events } = app;
  const development = settings.get('system', 'environment') === 'development';
  const isSet = (key: string) => settings.has('cache', key);
  const cache = effectiveCacheSettings(settings.section('cache'), isSet, development);
  const { enabled, storage } = cache;
  if (enabled && storage === 'memory' && !ownStorage && settings.get('server', 'workers') !== 1) {
    const consequence = 'so an invalidation reaches only one of the workers. Use file or redis.';
    problems.warn(settings.locate('cache', 'storage'), `cache.storage is memory, ${consequence}`);
  }

  const needsNoRedis = storage === 'redis' && (offline || !enabled);
  const tiered = await openCache(needsNoRedis ? { ...cache, storage: 'memory' } : cache, {
    basePath,
    redis,
    log,
    storage: ownStorage,
  });
  app.onShutdown(() => tiered.close());
  return {
    viewCache: new ViewCache(tiered, cache, { enabled, events }),
    pageCache: new PageCache(tiered),
    feature: enabled ? cachedPages(tiered, groundwork) : {},
  };
}

function cachedPages(tiered: TieredCache, groundwork: Groundwork): Feature {
  const { app, settings, basePath, configDir, code } = groundwork;
  const sessionCookie = settings.get('session', 'cookie_name');
  const views = resolve(basePath, settings.get('views', 'path'));
  let store: PageStore | undefined;
  let deploy: string | undefined;
  // Not before a route needs it, which also lets refreshes end before the database closes.
  const openStore = (): PageStore => {
    const opened = new PageStore(tiered);
    app.onShutdown(() => opened.settle());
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
