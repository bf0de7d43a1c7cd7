import cluster from 'node:cluster';
import type { CacheStorage } from '../cache/storage/storage.ts';
import type { LoadOptions } from '../config/load-settings.ts';
import type { Settings } from '../config/settings.ts';
import { currentAmbient, runWithAmbient } from '../support/ambient.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { formatProblem, Problems } from '../support/errors/problems.ts';
import { createLogger, type OpenLogger } from '../support/logging/create-logger.ts';
import { RedisConnections } from '../support/redis/connections.ts';
import { Application, giveServices, type WebApplicationOptions } from './application.ts';
import { assemble } from './assemble.ts';
import { bootError } from './boot-error.ts';
import type { ExistingKysely } from './features/database.ts';
import { completeApplication, loadRuntime } from './load-application.ts';
import { findConfigFolder } from './loading/locate.ts';
import { loadProject, type Project, type ProjectOptions } from './project.ts';
import type { Wiring } from './wiring.ts';

export interface BootOptions<App extends Application = Application> {
  /** Your subclass of `Application`. */
  readonly application?: new (
    options: WebApplicationOptions,
  ) => App;
  /** Values that win over every file and variable, by section and key. */
  readonly settings?: LoadOptions['overrides'];
  /** Read in place of `process.env`. */
  readonly env?: LoadOptions['env'];
  readonly version?: string;
  /** A Kysely instance for the models, in place of the `database` settings. */
  readonly database?: ExistingKysely;
  /** Your own storage for the view and page cache. */
  readonly cacheStorage?: CacheStorage;
  /** Runs after the initializers, while routes can still be added. */
  readonly setup?: (app: App) => unknown;
}

/** How the `neuron` command boots. */
export interface BootMode extends Pick<ProjectOptions, 'sources'> {
  /** Only check: open no database, no Redis and no log file. */
  readonly offline?: boolean;
  /** Collects the mistakes and warnings, which are then neither thrown nor logged. */
  readonly problems?: Problems;
}

/** An application with what boot made for it, which commands and tests also need. */
export interface Booted<App extends Application = Application> {
  readonly app: App;
  readonly project: Project;
  /** Undefined only where the mode collects problems, and one has cut boot short. */
  readonly wiring: Wiring | undefined;
}

/**
 * Loads and checks the application of a config folder. It is then ready, but not listening.
 * Rejects with one error that lists every mistake, with file and line.
 *
 * ```ts
 * await dispatch(await boot('config'));
 * ```
 */
export async function boot<App extends Application = Application>(
  configDir: string | URL,
  options: BootOptions<App> = {},
): Promise<App> {
  return (await bootInMode(configDir, options, {})).app;
}

/** Each step stands on those before it: project, application, services, runtime, routes. */
export async function bootInMode<App extends Application>(
  configDir: string | URL,
  options: BootOptions<App>,
  mode: BootMode,
): Promise<Booted<App>> {
  const { problems = new Problems(), offline = false, sources } = mode;
  const { settings: overrides, env, version } = options;
  const project = await loadProject(
    findConfigFolder(configDir),
    { overrides, env, sources },
    problems,
  );
  const { settings, basePath } = project;
  const { log, close } = openLog(settings, basePath, offline, problems);
  const app = new (options.application ?? Application)({ settings, basePath, log, version }) as App;
  app.onShutdown(close);
  const redis = new RedisConnections(log, basePath);
  app.onShutdown(() => redis.close());

  let wiring: Wiring | undefined;
  try {
    const groundwork = { ...project, app, redis, offline };
    const assembly = await assemble(groundwork, options.cacheStorage);
    giveServices(app, assembly.services);
    await runWithAmbient({ timezone: settings.get('system', 'timezone') }, async () => {
      wiring = await loadRuntime(groundwork, assembly, options.database);
      await completeApplication(wiring, assembly, () => options.setup?.(app));
    });
  } catch (error) {
    if (problems.errors.length === 0 && !(error instanceof NeuronError)) {
      await app.close();
      throw error;
    }
    problems.absorb(error);
  }
  if (!mode.problems) await reportProblems(app, problems);
  return { app, project, wiring };
}

async function reportProblems(app: Application, { errors, warnings }: Problems): Promise<void> {
  // Workers boot the same files that their primary has warned of.
  if (cluster.isPrimary) for (const warning of warnings) app.log.warn(formatProblem(warning));
  if (errors.length === 0) return;
  await app.close();
  throw bootError(errors);
}

function openLog(
  settings: Settings,
  basePath: string,
  offline: boolean,
  problems: Problems,
): OpenLogger {
  const logging = settings.section('logging');
  const development = settings.get('system', 'environment') === 'development';
  const context = { basePath, development, requestId: () => currentAmbient()?.requestId };
  const configured = offline ? undefined : problems.attempt(() => createLogger(logging, context));
  return configured ?? createLogger({ ...logging, destination: 'stderr' }, context);
}
