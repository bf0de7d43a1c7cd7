import { resolve } from 'node:path';
import type { CacheStorage } from '../cache/storage/storage.ts';
import type { Exchange } from '../http/exchange.ts';
import { Drain } from '../http/server/drain.ts';
import { RouteTable } from '../routing/route-table.ts';
import { SubPath } from '../routing/sub-path.ts';
import { createUrlHelper } from '../routing/url-helper.ts';
import { Views } from '../views/views.ts';
import { baseUrlOf } from './base-url.ts';
import { wireCache } from './features/cache.ts';
import { setUpViews } from './features/view-setup.ts';
import { routeDeclarer } from './routes/declare-routes.ts';
import { giveServices, type Services, type WebServer } from './services.ts';
import type { Feature, Groundwork } from './wiring.ts';

export interface Assembly {
  /** What the application shows of it. */
  readonly services: Services;
  readonly routes: RouteTable;
  readonly views: Views<Exchange>;
  readonly pageCache: Feature;
}

/** Builds what exists before any of the application's own code is loaded. */
export async function assemble(
  groundwork: Groundwork,
  cacheStorage: CacheStorage | undefined,
): Promise<Assembly> {
  const { app, settings, basePath } = groundwork;
  const development = settings.get('system', 'environment') === 'development';
  const { viewCache, pageCache, feature } = await wireCache(groundwork, cacheStorage);
  const viewSettings = settings.section('views');
  const views = new Views<Exchange>({
    path: resolve(basePath, viewSettings.path),
    development,
    cache: viewCache,
    settings: viewSettings,
  });
  const routes = new RouteTable(new SubPath(settings.get('system', 'url')));
  if (development) routes.onStrayPath = (message) => app.log.warn(message);
  const services: Services = {
    project: groundwork,
    views: setUpViews(views),
    viewCache,
    pageCache,
    urlHelper: createUrlHelper(routes, { baseUrl: () => baseUrlOf(settings, services.server) }),
    readinessChecks: new Map(),
    declareRoute: routeDeclarer(groundwork, routes),
  };
  giveServices(app, services);
  return { services, routes, views, pageCache: feature };
}

/** Fastify is loaded here, so that an application without a web server never pays for it. */
export async function assembleServer(
  { app, settings }: Groundwork,
  subPath: SubPath,
): Promise<WebServer> {
  const { createFastify } = await import('../http/server/create-fastify.ts');
  const development = settings.get('system', 'environment') === 'development';
  const fastify = createFastify({
    subPath,
    server: settings.section('server'),
    log: app.log,
    maxBodySize: settings.get('requests', 'max_body_size'),
    logRequests: settings.get('logging', 'requests') ?? development,
  });
  return { fastify, drain: new Drain(fastify, app.stopping) };
}
