import type { CacheStorage } from '../cache/storage/storage.ts';
import type { LoadOptions } from '../config/load-settings.ts';
import { Synth } from '../dto/synth/synth.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { Problems } from '../support/errors/problems.ts';
import { Application, type WebApplicationOptions } from './application.ts';
import { assemble } from './assemble.ts';
import type { ExistingKysely } from './features/database.ts';
import { onGroundwork, openLog, reportProblems } from './groundwork.ts';
import { BaseApplication, wasGiven } from './lifecycle/base-application.ts';
import { completeApplication, loadRuntime } from './load-application.ts';
import { findConfigFolder } from './loading/locate.ts';
import { loadProject, type Project, type ProjectOptions } from './project.ts';
import { loadStandalone } from './standalone/load-standalone.ts';
import type { Wiring } from './wiring.ts';

export interface BootOptions<App extends BaseApplication = Application> {
  /** Your subclass of `Application`; or of `BaseApplication`, which boots with no web server. */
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
export interface Booted<App extends BaseApplication = Application> {
  readonly app: App;
  readonly project: Project;
  /** Undefined without a web server, and where a problem that the mode collects cut boot short. */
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
export async function boot<App extends BaseApplication = Application>(
  configDir: string | URL,
  options: BootOptions<App> = {},
): Promise<App> {
  return (await bootInMode(configDir, options, {})).app;
}

/** Each step stands on those before it: project, application, services, runtime, routes. */
export async function bootInMode<App extends BaseApplication>(
  configDir: string | URL,
  options: BootOptions<App>,
  mode: BootMode,
): Promise<Booted<App>> {
  const { problems = new Problems(), offline = false, sources } = mode;
  const { settings: overrides, env, version, application: Class = Application } = options;
  if (!(Class?.prototype instanceof BaseApplication)) {
    refuse('The option application takes a class that extends Application or BaseApplication.');
  }
  const project = await loadProject(
    findConfigFolder(configDir),
    { overrides, env, sources },
    problems,
  );
  const { settings, basePath } = project;
  const serves = Class === Application || Class.prototype instanceof Application;
  const { log, close } = openLog(project, { offline, serves });
  const app = new Class({ settings, basePath, log, version }) as App;
  app.onShutdown(close);

  let wiring: Wiring | undefined;
  const setup = (): unknown => options.setup?.(app);
  const synth = app instanceof Application ? app.synth : new Synth();
  try {
    if (!serves && !wasGiven(app, settings)) {
      refuse(
        `The constructor of ${Class.name} must pass the options that boot gives it to super().`,
      );
    }
    await onGroundwork({ ...project, app, synth, offline }, async (groundwork) => {
      const assembly = await assemble(groundwork, options.cacheStorage);
      if (!(app instanceof Application)) {
        return loadStandalone(groundwork, assembly, { database: options.database, setup });
      }
      wiring = await loadRuntime({ ...groundwork, app }, assembly, options.database);
      await completeApplication(wiring, assembly, setup);
    });
    if (!mode.problems) reportProblems(app, problems);
  } catch (error) {
    await app.close();
    throw error;
  }
  return { app, project, wiring };
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}
