import { resolve } from 'node:path';
import { originPattern } from '../http/browser/origins.ts';
import { yieldToMiddleware } from '../http/browser/security-headers.ts';
import { HttpCodes } from '../http/http-codes.ts';
import type { Runtime } from '../http/runtime.ts';
import { enableCors } from '../http/server/cors.ts';
import { answerFastifyErrors } from '../http/server/fastify-errors.ts';
import { mount } from '../http/server/mount.ts';
import type { Problems } from '../support/errors/problems.ts';
import { type Assembly, assembleServer } from './assemble.ts';
import { wireBrowser, wireSessions } from './features/browser.ts';
import type { ExistingKysely } from './features/database.ts';
import { addHealthRoutes } from './features/health.ts';
import { wireLimits } from './features/limits.ts';
import { wireOpenApi } from './features/openapi.ts';
import { extend, loadCode } from './groundwork.ts';
import type { ClassIndex } from './loading/class-index.ts';
import { entryScriptForms } from './loading/entry-script.ts';
import { prepareDtos } from './loading/prepare-dtos.ts';
import { SchemaFinder } from './loading/schema-finder.ts';
import { Extensions } from './plugins/extensions.ts';
import { compileRoutes } from './routes/compile-routes.ts';
import type { Groundwork, Wiring } from './wiring.ts';

/** Makes the web server and what all of its requests share. */
export async function loadRuntime(
  groundwork: Groundwork & Pick<Wiring, 'app'>,
  assembly: Assembly,
  kysely: ExistingKysely | undefined,
): Promise<Wiring> {
  const { app, settings, code, problems } = groundwork;
  const server = await assembleServer(groundwork, assembly.routes.subPath);
  assembly.services.server = server;
  const runtime: Runtime = {
    ...(await loadCode(groundwork, assembly, kysely)),
    app,
    fastify: server.fastify,
    endpoints: new Map(),
    requests: settings.section('requests'),
    maxUrlLength: settings.get('server', 'max_url_length'),
    development: app.environment === 'development',
    errorController: errorControllerAmong(await code.classes('controllers'), problems),
    sessions: await wireSessions(groundwork),
    drain: server.drain,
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
  await extensions.addBuiltIn(runtime.routes, () => wireOpenApi(wiring));
  const features = [wireBrowser(wiring), await wireLimits(wiring), extensions, pageCache];
  const isInitialized = await extend(wiring, setup);
  const compiled = await compileRoutes(wiring, features, isInitialized);
  const guards = [...runtime.endpoints.values()].flatMap(({ guard }) => guard ?? []);
  await prepareDtos(wiring, guards);
  for (const check of extensions.checks) await check();
  if (problems.errors.length > 0) return;

  const { readinessChecks } = services;
  if (redis.inUse) readinessChecks.set('redis', () => redis.check());
  addHealthRoutes(runtime, settings.section('health'), readinessChecks, app.stopping);
  if (services.server?.isShared) yieldToMiddleware(runtime.fastify, settings.section('security'));
  const { public_path, public_max_age } = settings.section('server');
  await mount(runtime, compiled, {
    path: resolve(basePath, public_path),
    maxAge: public_max_age,
    withheld: entryScriptForms(),
  });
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

async function wireCors({ runtime, settings, problems }: Wiring): Promise<void> {
  const cors = settings.section('cors');
  if (cors.origins.includes('*') && cors.credentials) {
    problems.error(
      settings.locate('cors', 'credentials'),
      'cors.credentials cannot go with the origin "*", which browsers refuse. List the origins.',
    );
  } else if (cors.origins.length > 0) {
    await enableCors(runtime.fastify, cors);
  }
  for (const origin of cors.origins.filter((each) => !originPattern(each))) {
    problems.warn(
      settings.locate('cors', 'origins'),
      `cors.origins lists "${origin}", which no browser sends. Write an origin such as https://example.com or https://*.example.com, with no path.`,
    );
  }
}
