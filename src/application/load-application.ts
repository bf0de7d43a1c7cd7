import { resolve } from 'node:path';
import { HttpCodes } from '../http/http-codes.ts';
import { HttpRequest } from '../http/request.ts';
import type { Runtime } from '../http/runtime.ts';
import { enableCors } from '../http/server/cors.ts';
import { answerFastifyErrors, mount } from '../http/server/mount.ts';
import type { Problems } from '../support/errors/problems.ts';
import type { Assembly } from './assemble.ts';
import { wireBrowser, wireSessions } from './features/browser.ts';
import { type ExistingKysely, wireDatabase } from './features/database.ts';
import { wireEvents } from './features/events.ts';
import { addHealthRoutes } from './features/health.ts';
import { wireLimits } from './features/limits.ts';
import { wireOpenApi } from './features/openapi.ts';
import type { ClassIndex } from './loading/class-index.ts';
import { runInitializers } from './loading/initializers.ts';
import { prepareDtos } from './loading/prepare-dtos.ts';
import { SchemaFinder } from './loading/schema-finder.ts';
import { Extensions } from './plugins/extensions.ts';
import { setUpPlugins } from './plugins/set-up-plugins.ts';
import { compileRoutes } from './routes/compile-routes.ts';
import { routesOfControllers, routesOfFile } from './routes/declare-routes.ts';
import type { Groundwork, Wiring } from './wiring.ts';

/** Loads the listeners, controllers, routes and models, from which the runtime is made. */
export async function loadRuntime(
  groundwork: Groundwork,
  { services, routes, views }: Assembly,
  kysely: ExistingKysely | undefined,
): Promise<Wiring> {
  const { app, settings, code, plugins, problems } = groundwork;
  const system = settings.section('system');
  await wireEvents(groundwork);
  const controllers = await code.classes('controllers');
  const declared = [
    ...routesOfFile(groundwork, system, problems),
    ...routesOfControllers(groundwork, controllers, problems),
  ];
  for (const route of declared) routes.add(route, problems);
  const runtime: Runtime = {
    app,
    routes,
    endpoints: new Map(),
    views,
    system,
    requests: settings.section('requests'),
    maxUrlLength: settings.get('server', 'max_url_length'),
    development: app.environment === 'development',
    errorController: errorControllerAmong(controllers, problems),
    Request: plugins.all.length > 0 ? ownRequestClass() : HttpRequest,
    database: await wireDatabase(groundwork, kysely),
    sessions: await wireSessions(groundwork),
    drain: services.drain,
  };
  const schemas = new SchemaFinder(groundwork);
  return { ...groundwork, runtime, schemas, extensions: new Extensions() };
}

/** Lets plugins, initializers and `setup` add their parts, then compiles the routes for Fastify. */
export async function completeApplication(
  wiring: Wiring,
  { services, pageCache }: Assembly,
  setup: () => unknown,
): Promise<void> {
  const { app, runtime, settings, basePath, extensions, problems, redis } = wiring;
  answerFastifyErrors(runtime);
  await wireCors(wiring);
  await wireOpenApi(wiring);
  const features = [wireBrowser(wiring), await wireLimits(wiring), extensions, pageCache];
  await setUpPlugins(wiring, services.readinessChecks);

  // For what initializers render. It is shared anew once they have added their routes.
  shareUrlHelper(wiring);
  // Initializers may write and connect, which an application with a mistake must not.
  const isInitialized = problems.errors.length === 0 && (await runInitializers(app, wiring));
  if (isInitialized) await setup();

  runtime.routes.sealed = true;
  shareUrlHelper(wiring);
  const compiled = await compileRoutes(wiring, features, isInitialized);
  await prepareDtos(wiring);
  for (const check of extensions.checks) await check();
  if (problems.errors.length > 0) return;

  const { readinessChecks } = services;
  if (redis.inUse) readinessChecks.set('redis', () => redis.check());
  addHealthRoutes(runtime, settings.section('health'), readinessChecks, app.stopping);
  const { public_path, public_max_age } = settings.section('server');
  await mount(runtime, compiled, { path: resolve(basePath, public_path), maxAge: public_max_age });
}

/** So that what plugins add to `request` reaches no other application of the process. */
function ownRequestClass(): typeof HttpRequest {
  return class Request<Params, Dto> extends HttpRequest<Params, Dto> {};
}

function errorControllerAmong(controllers: ClassIndex, problems: Problems): new () => HttpCodes {
  const subclasses = controllers.all().filter(({ Class }) => Class.prototype instanceof HttpCodes);
  const [chosen, rival] = subclasses.filter(
    ({ Class }) => !subclasses.some((other) => other.Class.prototype instanceof Class),
  );
  if (rival && rival.Class !== chosen?.Class) {
    problems.error(
      { file: rival.file.path },
      `${rival.name} and ${chosen?.name} both extend HttpCodes. Keep one.`,
    );
  }
  return (chosen?.Class as new () => HttpCodes) ?? HttpCodes;
}

async function wireCors({ app, settings, problems }: Wiring): Promise<void> {
  const cors = settings.section('cors');
  if (cors.origins.includes('*') && cors.credentials) {
    problems.error(
      settings.locate('cors', 'credentials'),
      'cors.credentials cannot go with the origin "*", which browsers refuse. List the origins.',
    );
  } else if (cors.origins.length > 0) {
    await enableCors(app.fastify, cors);
  }
}

/** Its version is the table, so that a cached view never holds the links of another deploy. */
function shareUrlHelper({ app, runtime: { views, routes, system } }: Wiring): void {
  const version = JSON.stringify([
    system.url,
    routes.routes.map(({ name, methods, pattern }) => [name, methods, pattern.source]),
  ]);
  views.shareLazily('urlHelper', (exchange) => exchange.urlHelper, {
    stable: true,
    version,
    standalone: () => app.urlHelper,
  });
}
