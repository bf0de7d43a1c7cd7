import cluster from 'node:cluster';
import type { Settings } from '../config/settings.ts';
import { HttpRequest } from '../http/request.ts';
import { withDefaultResponse } from '../routing/default-response.ts';
import type { Reference } from '../routing/route.ts';
import { currentAmbient, runWithAmbient } from '../support/ambient.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { formatProblem, type Problems } from '../support/errors/problems.ts';
import { createLogger, type OpenLogger } from '../support/logging/create-logger.ts';
import { RedisConnections } from '../support/redis/connections.ts';
import type { Assembly } from './assemble.ts';
import { bootError } from './boot-error.ts';
import { type ExistingKysely, wireDatabase } from './features/database.ts';
import { wireEvents } from './features/events.ts';
import type { BaseApplication } from './lifecycle/base-application.ts';
import { runInitializers } from './loading/initializers.ts';
import { setUpPlugins } from './plugins/set-up-plugins.ts';
import type { Project } from './project.ts';
import { routesOfControllers, routesOfFile } from './routes/declare-routes.ts';
import { servicesOf } from './services.ts';
import type { Extensible, Groundwork } from './wiring.ts';

// The steps of boot that are the same with and without a web server.

export function openLog(
  { settings, basePath, problems }: Project,
  { offline = false, serves = false },
): OpenLogger {
  const logging = { ...settings.section('logging'), ...(!serves && programLogging(settings)) };
  const development = settings.get('system', 'environment') === 'development';
  const context = { basePath, development, requestId: () => currentAmbient()?.requestId };
  const configured = offline ? undefined : problems.attempt(() => createLogger(logging, context));
  return configured ?? createLogger({ ...logging, destination: 'stderr' }, context);
}

/** Standard output belongs to a program, unless its settings say otherwise. */
function programLogging(settings: Settings) {
  const { destination, format = 'plain' } = settings.section('logging');
  return {
    destination: settings.has('logging', 'destination') ? destination : 'stderr',
    format,
  } as const;
}

/** Runs `steps` in the application's time zone, and records a user's mistake that ends them. */
export async function onGroundwork(
  parts: Omit<Groundwork, 'redis'>,
  steps: (groundwork: Groundwork) => Promise<void>,
): Promise<void> {
  const { app, settings, basePath, problems } = parts;
  const redis = new RedisConnections(app.log, basePath);
  app.onShutdown(() => redis.close());
  try {
    const timezone = settings.get('system', 'timezone');
    await runWithAmbient({ timezone }, () => steps({ ...parts, redis }));
  } catch (error) {
    if (problems.errors.length === 0 && !(error instanceof NeuronError)) throw error;
    problems.absorb(error);
  }
}

/** Loads the listeners, the routes, which links need too, and the models. */
export async function loadCode(
  groundwork: Groundwork,
  { routes, views }: Assembly,
  kysely: ExistingKysely | undefined,
): Promise<Extensible['runtime']> {
  const { settings, code, plugins, problems } = groundwork;
  const system = settings.section('system');
  await wireEvents(groundwork);
  const controllers = await code.classes('controllers');
  const declared = [
    ...routesOfFile(groundwork, system, problems),
    ...routesOfControllers(groundwork, controllers, problems),
  ];
  for (const route of declared)
    routes.add(withDefaultResponse(route, defaultResponseOf(settings)), problems);
  const Request = plugins.all.length > 0 ? ownRequestClass() : HttpRequest;
  return { routes, views, system, Request, database: await wireDatabase(groundwork, kysely) };
}

function defaultResponseOf(settings: Settings): Reference | undefined {
  const name = settings.get('views', 'response');
  return name === undefined ? undefined : { name, at: settings.locate('views', 'response') ?? {} };
}

/** So that what plugins add to `request` reaches no other application of the process. */
function ownRequestClass(): typeof HttpRequest {
  return class Request<Params, Dto, Values> extends HttpRequest<Params, Dto, Values> {};
}

/** Lets plugins, initializers and `setup` add their parts. False unless all initializers ran. */
export async function extend(wiring: Extensible, setup: () => unknown): Promise<boolean> {
  const { app, runtime, problems } = wiring;
  await wiring.extensions.addBuiltIn(runtime.routes, () =>
    setUpPlugins(wiring, servicesOf(app).readinessChecks),
  );
  runtime.routes.defaultResponse = defaultResponseOf(wiring.settings);
  // For what initializers render. It is shared anew once they have added their routes.
  shareUrlHelper(wiring);
  // Initializers may write and connect, which an application with a mistake must not.
  const isInitialized = problems.errors.length === 0 && (await runInitializers(wiring));
  if (isInitialized) await setup();
  // A plugin that failed may be the one that would have brought the queue.
  if (isInitialized) for (const text of app.events.queued.mistakes) problems.error(undefined, text);
  runtime.routes.sealed = true;
  shareUrlHelper(wiring);
  return isInitialized;
}

export function reportProblems(app: BaseApplication, { errors, warnings }: Problems): void {
  // Workers boot the same files that their primary has warned of.
  if (cluster.isPrimary) for (const warning of warnings) app.log.warn(formatProblem(warning));
  if (errors.length > 0) throw bootError(errors);
}

/** Its version is the table, so that a cached view never holds the links of another deploy. */
function shareUrlHelper({ app, runtime: { views, routes, system } }: Extensible): void {
  const version = JSON.stringify([
    system.url,
    routes.routes.map(({ name, methods, pattern }) => [name, methods, pattern.source]),
  ]);
  views.shareLazily('urlHelper', (exchange) => exchange.urlHelper, {
    stable: true,
    version,
    standalone: () => servicesOf(app).urlHelper,
  });
}
