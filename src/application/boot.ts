import cluster from 'node:cluster';
import { dirname, resolve } from 'node:path';
import type { CacheStorage } from '../cache/storage/storage.ts';
import { type LoadOptions, loadSettings } from '../config/load-settings.ts';
import type { Settings } from '../config/settings.ts';
import { currentAmbient, runWithAmbient } from '../support/ambient.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { formatProblem, Problems } from '../support/errors/problems.ts';
import { createLogger, type OpenLogger } from '../support/logging/create-logger.ts';
import { Application, type WebApplicationOptions } from './application.ts';
import { assemble } from './assemble.ts';
import { bootError } from './boot-error.ts';
import type { ExistingKysely } from './features/database.ts';
import { loadApplication } from './load-application.ts';
import { CodeFolder } from './loading/code-folder.ts';
import { findCodeFolder, findConfigFolder } from './loading/locate.ts';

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
export interface BootMode {
  /** Load `app/` even where a build exists. */
  readonly sources?: boolean;
  /** Only check: open no database, no Redis and no log file. */
  readonly offline?: boolean;
  /** Collects the mistakes and warnings, which are then neither thrown nor logged. */
  readonly problems?: Problems;
}

/**
 * Loads and checks the application of a config folder. It is then ready, but not listening.
 * Rejects with one error that lists every mistake, with file and line.
 *
 * ```ts
 * await dispatch(await boot('config'));
 * ```
 */
export function boot<App extends Application = Application>(
  configDir: string | URL,
  options: BootOptions<App> = {},
): Promise<App> {
  return bootInMode(configDir, options, {});
}

export async function bootInMode<App extends Application>(
  written: string | URL,
  options: BootOptions<App>,
  mode: BootMode,
): Promise<App> {
  const { problems = new Problems(), offline = false, sources = false } = mode;
  const configDir = findConfigFolder(written);
  const settings = loadSettings(
    configDir,
    { overrides: options.settings, env: options.env },
    problems,
  );
  const { base_path, timezone } = settings.section('system');
  const basePath = resolve(dirname(configDir), base_path);
  const { log, close } = openLog(settings, basePath, offline, problems);
  const app = new (options.application ?? Application)({
    settings,
    basePath,
    log,
    version: options.version,
  }) as App;
  app.onShutdown(close);

  try {
    const code = new CodeFolder(findCodeFolder([basePath, dirname(configDir)], sources), problems);
    const { wiring, pages } = await assemble(app, {
      configDir,
      code,
      problems,
      offline,
      cacheStorage: options.cacheStorage,
    });
    await runWithAmbient({ timezone }, () => loadApplication(app, wiring, pages, options));
  } catch (error) {
    if (problems.errors.length === 0 && !(error instanceof NeuronError)) {
      await app.close();
      throw error;
    }
    problems.absorb(error);
  }
  if (mode.problems) return app;
  // Workers boot the same files that their primary has warned of.
  if (cluster.isPrimary) for (const warning of problems.warnings) log.warn(formatProblem(warning));
  if (problems.errors.length === 0) return app;
  await app.close();
  throw bootError(problems.errors);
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
