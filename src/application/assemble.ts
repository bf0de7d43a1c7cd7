import { resolve } from 'node:path';
import type { CacheStorage } from '../cache/storage/storage.ts';
import type { Exchange } from '../http/exchange.ts';
import { HttpCodes } from '../http/http-codes.ts';
import type { Runtime } from '../http/runtime.ts';
import { createFastify } from '../http/server/create-fastify.ts';
import { prepareDrain } from '../http/server/drain.ts';
import { serveFastifyError } from '../http/server/mount.ts';
import { RouteTable } from '../routing/route-table.ts';
import { createUrlHelper } from '../routing/url-helper.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { RedisConnections } from '../support/redis/connections.ts';
import { Views } from '../views/views.ts';
import type { Application } from './application.ts';
import { wireCache } from './features/cache.ts';
import { setUpViews } from './features/view-setup.ts';
import { SchemaFinder } from './loading/schema-finder.ts';
import { routeDeclarer } from './routes/declare-routes.ts';
import { attachServices } from './services.ts';
import type { Feature, Wiring } from './wiring.ts';

export interface Groundwork extends Pick<Wiring, 'configDir' | 'code' | 'problems' | 'offline'> {
  readonly cacheStorage: CacheStorage | undefined;
}

/** Builds the services that exist before any of the application's own code is loaded. */
export async function assemble(
  app: Application,
  { cacheStorage, ...groundwork }: Groundwork,
): Promise<{ wiring: Wiring; pages: Feature }> {
  const { settings, basePath, log, events } = app;
  const development = app.environment === 'development';
  const redis = new RedisConnections(log, basePath);
  app.onShutdown(() => redis.close());
  const common = {
    ...groundwork,
    settings,
    basePath,
    redis,
    onShutdown: (step: () => unknown) => app.onShutdown(step),
  };

  const {
    viewCache,
    pageCache,
    feature: pages,
  } = await wireCache({ ...common, log, events, development, storage: cacheStorage });
  const viewSettings = settings.section('views');
  const views = new Views<Exchange>({
    path: resolve(basePath, viewSettings.path),
    development,
    cache: viewCache,
    settings: viewSettings,
  });
  const server = settings.section('server');
  const runtime: Runtime = {
    app,
    routes: new RouteTable(),
    endpoints: new Map(),
    views,
    system: settings.section('system'),
    requests: settings.section('requests'),
    maxUrlLength: server.max_url_length,
    development,
    errorController: HttpCodes,
    draining: false,
  };
  const fastify = createFastify({
    server,
    log,
    maxBodySize: runtime.requests.max_body_size,
    logRequests: settings.get('logging', 'requests') ?? development,
    onError: (error, request, reply) => serveFastifyError(runtime, error, request, reply),
  });
  const wiring: Wiring = { ...common, runtime, schemas: new SchemaFinder(common) };
  attachServices(app, {
    wiring,
    fastify,
    views: setUpViews(views),
    viewCache,
    pageCache,
    urlHelper: createUrlHelper(runtime.routes, {
      baseUrl: () => runtime.system.url ?? refuseAbsoluteUrl(),
    }),
    readinessChecks: new Map(),
    database: undefined,
    declareRoute: routeDeclarer(runtime.routes, groundwork.problems),
    drain: prepareDrain(fastify, runtime),
  });
  return { wiring, pages };
}

function refuseAbsoluteUrl(): never {
  throw new NeuronError(
    'E_MISSING_SETTING',
    'An absolute URL outside a request needs the setting system.url.',
  );
}
