import { resolve } from 'node:path';
import { HttpCodes } from '../http/http-codes.ts';
import { enableCors } from '../http/server/cors.ts';
import { mount } from '../http/server/mount.ts';
import type { Application } from './application.ts';
import type { BootOptions } from './boot.ts';
import { wireBrowser } from './features/browser.ts';
import { wireDatabase } from './features/database.ts';
import { wireEvents } from './features/events.ts';
import { addHealthRoutes } from './features/health.ts';
import { wireLimits } from './features/limits.ts';
import { wireOpenApi } from './features/openapi.ts';
import type { ClassIndex } from './loading/class-index.ts';
import { runInitializers } from './loading/initializers.ts';
import { prepareDtos } from './loading/prepare-dtos.ts';
import { compileRoutes } from './routes/compile-routes.ts';
import { routesOfControllers, routesOfFile } from './routes/declare-routes.ts';
import { servicesOf } from './services.ts';
import type { Feature, Wiring } from './wiring.ts';

/** Loads the application's own files, in the order in which they may need each other. */
export async function loadApplication<App extends Application>(
  app: App,
  wiring: Wiring,
  pages: Feature,
  options: BootOptions<App>,
): Promise<void> {
  const { runtime, settings, configDir, basePath, code, problems, redis } = wiring;
  const { readinessChecks } = servicesOf(app);

  await wireEvents(wiring);
  const controllers = await code.classes('controllers');
  const routes = [
    ...routesOfFile(configDir, basePath, runtime.system, problems),
    ...routesOfControllers(controllers, problems),
  ];
  for (const route of routes) runtime.routes.add(route, problems);
  chooseErrorController(controllers, wiring);
  await wireCors(wiring);
  await wireOpenApi(app, wiring);
  await wireDatabase(app, wiring, options.database);
  const features = [await wireBrowser(wiring), await wireLimits(wiring), pages];

  // Initializers may write and connect, which an application with a mistake must not.
  const isInitialized = problems.errors.length === 0 && (await runInitializers(app, wiring));
  if (isInitialized) await options.setup?.(app);

  runtime.routes.sealed = true;
  shareUrlHelper(wiring);
  const compiled = await compileRoutes(wiring, features, isInitialized);
  await prepareDtos(wiring);
  if (problems.errors.length > 0) return;

  if (redis.inUse) readinessChecks.set('redis', () => redis.check());
  addHealthRoutes(runtime, settings.section('health'), readinessChecks, app.stopping);
  const { public_path, public_max_age } = settings.section('server');
  await mount(runtime, compiled, { path: resolve(basePath, public_path), maxAge: public_max_age });
}

function chooseErrorController(controllers: ClassIndex, { runtime, problems }: Wiring): void {
  const subclasses = controllers.all().filter(({ Class }) => Class.prototype instanceof HttpCodes);
  const [chosen, rival] = subclasses.filter(
    ({ Class }) => !subclasses.some((other) => other.Class.prototype instanceof Class),
  );
  if (chosen) runtime.errorController = chosen.Class as new () => HttpCodes;
  if (rival && rival.Class !== chosen?.Class) {
    problems.error(
      { file: rival.file.path },
      `${rival.name} and ${chosen?.name} both extend HttpCodes. Keep one.`,
    );
  }
}

async function wireCors({ runtime, settings, problems }: Wiring): Promise<void> {
  const cors = settings.section('cors');
  if (cors.origins.includes('*') && cors.credentials) {
    problems.error(
      settings.locate('cors', 'credentials'),
      'cors.credentials cannot go with the origin "*", which browsers refuse. List the origins.',
    );
  } else if (cors.origins.length > 0) {
    await enableCors(runtime.app.fastify, cors);
  }
}

/** Its version is the table, so that a cached view never holds the links of another deploy. */
function shareUrlHelper({ runtime: { views, routes, system } }: Wiring): void {
  const version = JSON.stringify([
    system.url,
    routes.routes.map(({ name, methods, pattern }) => [name, methods, pattern.source]),
  ]);
  views.shareLazily('urlHelper', (exchange) => exchange.urlHelper, { stable: true, version });
}
