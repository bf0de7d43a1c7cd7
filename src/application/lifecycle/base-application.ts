import type { Logger } from 'pino';
import type { SettingSource } from '../../config/sources/setting-source.ts';
import { Emitter } from '../../events/emitter.ts';
import { runWithAmbient } from '../../support/ambient.ts';
import { Deferred } from '../../support/deferred.ts';
import { checkFunction } from '../../support/errors/arguments.ts';
import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { formatProblem, ProblemsError } from '../../support/errors/problems.ts';
import { createLogger } from '../../support/logging/create-logger.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import { Registry } from '../../support/registry.ts';
import { entryPackageFolder } from '../loading/entry-script.ts';
import { isBooted, servicesOf } from '../services.ts';
import {
  type Configuration,
  configurationOf,
  isSettingSource,
} from '../standalone/configuration.ts';
import { ProcessGuard } from './process-guard.ts';
import { toTimerDelay } from './stop-signals.ts';
import { readVersion } from './version.ts';

export interface ApplicationOptions {
  /** By default, from `.version.json` or `package.json` in the base path. */
  readonly version?: string;
  /** By default, the folder of the package that holds the entry script. */
  readonly basePath?: string;
  /** By default, plain lines on standard error. */
  readonly log?: Logger;
}

export interface ConfiguredOptions extends ApplicationOptions {
  /** With a source, `run` first boots the application. The environment fills in what it lacks. */
  readonly settings?: SettingSource;
}

/** Whether the constructor got these settings. No subclass can clash with a function. */
export let wasGiven: (app: BaseApplication, settings: SettingSource) => boolean;

/**
 * The lifecycle that web applications, workers and command-line programs share. Override the
 * `on...` hooks; none needs to call `super`.
 *
 * ```ts
 * class Mailer extends BaseApplication {
 *   override async onRun() {
 *     while (!this.stopping.aborted) await sendNextMail();
 *   }
 * }
 * await new Mailer().run();
 * ```
 */
export abstract class BaseApplication {
  readonly basePath: string;
  readonly log: Logger;
  readonly registry = new Registry();
  readonly events: Emitter<this>;
  readonly #stopping = new AbortController();
  readonly #steps: (() => unknown)[] = [];
  readonly #started = new Deferred<boolean>();
  readonly #workIsOver = new Deferred<void>();
  readonly #stopIsAsked = new Deferred<void>();
  readonly #source: SettingSource | undefined;
  readonly #keepsLog: boolean;
  #configuration: Configuration | undefined;
  #version: string | undefined;
  #parameters: readonly string[] | undefined;
  #crashed = false;
  #succeeded = true;
  #hooksAreDue = false;
  #starting: Promise<unknown> | undefined;
  #fatalHook: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;

  static {
    wasGiven = (app, settings) => app.#source === settings;
    // Hidden from the types, and giving way to an assignment: a subclass may have its own.
    Object.defineProperty(BaseApplication.prototype, 'settings', {
      get(this: BaseApplication) {
        return this.#configured.settings;
      },
      set(this: BaseApplication, value: unknown) {
        const field = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(this, 'settings', field);
      },
    });
  }

  constructor(options: ApplicationOptions | ConfiguredOptions = {}) {
    this.basePath = options.basePath ?? entryPackageFolder();
    this.log = options.log ?? standardErrorLog(this.basePath);
    this.events = new Emitter(
      withLogOf(this, { app: this, onError: (error: unknown) => this.onError(error) }),
    );
    this.#version = options.version;
    this.#keepsLog = options.log !== undefined;
    const { settings } = options as ConfiguredOptions;
    this.#source = isSettingSource(settings) ? settings : undefined;
  }

  get version(): string {
    this.#version ??= readVersion(this.basePath) ?? '0.0.0';
    return this.#version;
  }

  /** The arguments that `run` was given. */
  get parameters(): readonly string[] {
    return this.#parameters ?? [];
  }

  /** Whether an error has ended the run. */
  get crashed(): boolean {
    return this.#crashed;
  }

  /** Aborted when the application begins to stop. Long work should watch it. */
  get stopping(): AbortSignal {
    return this.#stopping.signal;
  }

  /** @internal Settles during `run`: true once `start` has succeeded, false if it never will. */
  get started(): Promise<boolean> {
    return this.#started.promise;
  }

  /** Runs first. Return false to abort. */
  protected onStart(): unknown {
    return true;
  }

  /** The work. In a web application, it runs once the port is open. */
  protected onRun(): unknown {
    return undefined;
  }

  /** The application begins to stop; its work or its requests may still be running. */
  protected onStop(): unknown {
    return undefined;
  }

  /** The work is over. Databases and the log are still open. */
  protected onFinish(): unknown {
    return undefined;
  }

  /** A hook, a shutdown step or a listener threw. The error is logged already. */
  protected onError(_error: unknown): unknown {
    return undefined;
  }

  /** An error was not caught anywhere. The stop hooks follow, then the process exits. */
  protected onFatal(_error: unknown): unknown {
    return undefined;
  }

  /** For a kind of application: its own work between `onStart` and `onRun`. */
  protected start(): MaybePromise<void> {}

  /** For a kind of application: its own work after `onStop`. It runs on every `close`. */
  protected stop(): MaybePromise<void> {}

  /** Whether the application goes on after `onRun` has returned, as a server does. */
  protected get runsUntilStopped(): boolean {
    return false;
  }

  /** Seconds after a signal or a crash until the process is ended by force. */
  protected get shutdownTimeout(): number {
    return 10;
  }

  /** Adds a step to the shutdown. The last one added runs first. */
  onShutdown(step: () => unknown): void {
    checkFunction(step, 'onShutdown(() => …)');
    this.#steps.push(step);
  }

  /**
   * Runs the hooks, and answers for the process meanwhile: for its signals, its uncaught errors and
   * its exit code. Resolves after the shutdown, with whether all went well.
   */
  async run(argv: readonly string[] = process.argv.slice(2)): Promise<boolean> {
    if (this.#parameters || this.#closing) {
      throw new NeuronError('E_ALREADY_RUN', 'An application runs once. Make a new one.');
    }
    this.#parameters = [...argv];
    const guard = new ProcessGuard(
      withLogOf(this, {
        timeout: () => this.shutdownTimeout,
        stop: () => this.#stopIsAsked.resolve(),
        crash: (error: unknown) => this.#crash(error),
      }),
    );
    void this.#work().then(() => this.#workIsOver.resolve());
    await Promise.race([this.#workIsOver.promise, this.#stopIsAsked.promise]);
    await this.#closeOnce();
    await this.#fatalHook;
    guard.release(this.#succeeded);
    return this.#succeeded;
  }

  /** Stops the application and closes what it holds. A second call waits for the first. */
  close(): Promise<void> {
    // The caller may be `onRun` itself, so the shutdown must not wait for that.
    this.#workIsOver.resolve();
    return this.#closeOnce();
  }

  get #configured(): Configuration {
    this.#configuration ??= configurationOf(this.#source);
    return this.#configuration;
  }

  /** A subclass with settings of its own may have passed them on without asking for a boot. */
  get #bootsItself(): boolean {
    if (!this.#source || isBooted(this)) return false;
    return (
      Reflect.get(this, 'settings') === this.#configured.settings &&
      !Object.hasOwn(this, 'settings')
    );
  }

  async #boot(): Promise<void> {
    const { bootConstructed } = await import('../standalone/boot-constructed.ts');
    await bootConstructed(this, this.#configured, { keepsLog: this.#keepsLog });
  }

  /** In a web application, each request enters the time zone by itself. */
  #inTimeZone<T>(hook: () => T): T {
    const services = isBooted(this) ? servicesOf(this) : undefined;
    if (!services || services.server) return hook();
    return runWithAmbient({ timezone: services.project.settings.get('system', 'timezone') }, hook);
  }

  async #work(): Promise<void> {
    try {
      if (this.#bootsItself) await this.#boot();
      if ((await this.#inTimeZone(() => this.onStart())) === false) {
        this.#succeeded = false;
        return this.log.error('Not started: onStart returned false');
      }
      this.#hooksAreDue = true;
      if (this.stopping.aborted) return;
      await this.#start();
      if (!this.stopping.aborted) await this.#inTimeZone(() => this.onRun());
      if (this.runsUntilStopped) await this.#untilStopped();
    } catch (error) {
      if (this.stopping.aborted && (error as Error | undefined)?.name === 'AbortError') return;
      this.#crashed = true;
      await this.#fail(error);
    }
  }

  async #untilStopped(): Promise<void> {
    // A worker that only waits may have no socket or timer that holds the process.
    const hold = isBooted(this) ? setInterval(() => {}, toTimerDelay(Infinity)) : undefined;
    await this.#stopIsAsked.promise;
    clearInterval(hold);
  }

  async #start(): Promise<void> {
    const starting = Promise.resolve(this.start());
    this.#starting = starting.catch(() => {});
    await starting;
    this.#started.resolve(true);
  }

  #crash(error: unknown): void {
    this.#crashed = true;
    this.#succeeded = false;
    this.#fatalHook ??= this.#attempt(() => this.onFatal(error));
    this.#workIsOver.resolve();
  }

  #closeOnce(): Promise<void> {
    this.#closing ??= Promise.resolve().then(() => this.#shutDown());
    return this.#closing;
  }

  async #shutDown(): Promise<void> {
    this.#stopping.abort();
    this.#stopIsAsked.resolve();
    if (!this.#hooksAreDue) await this.#workIsOver.promise;
    await this.#starting;
    await this.#fatalHook;
    if (this.#hooksAreDue) await this.#attempt(() => this.onStop());
    await this.#attempt(() => this.stop());
    await this.#workIsOver.promise;
    if (this.#hooksAreDue) await this.#attempt(() => this.onFinish());
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      await this.events.drain();
      await this.#attempt(step);
    }
    await this.events.close();
    this.#started.resolve(false);
  }

  async #attempt(step: () => unknown): Promise<void> {
    try {
      await this.#inTimeZone(step);
    } catch (error) {
      await this.#fail(error);
    }
  }

  async #fail(error: unknown): Promise<void> {
    this.#succeeded = false;
    this.reportFailure(error);
    try {
      await this.onError(error);
    } catch (hookError) {
      this.reportFailure(hookError);
    }
  }

  /** @internal A kind of application may word its own failures, such as a busy port. */
  protected reportFailure(err: unknown): void {
    if (err instanceof ProblemsError && err.code === 'E_BOOT') {
      for (const problem of err.problems) this.log.error(`Cannot start: ${formatProblem(problem)}`);
    } else {
      this.log.error({ err }, messageOf(err));
    }
  }
}

/** Reads the log anew each time, because an application that boots itself opens another. */
function withLogOf<T extends object>(app: BaseApplication, parts: T): T & { readonly log: Logger } {
  return {
    ...parts,
    get log() {
      return app.log;
    },
  };
}

function standardErrorLog(basePath: string): Logger {
  const settings = { level: 'info', destination: 'stderr', file: '', format: 'plain' } as const;
  return createLogger(settings, { basePath, development: false }).log;
}
