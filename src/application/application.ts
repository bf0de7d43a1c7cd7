import type { AddressInfo } from 'node:net';
import type { FastifyInstance, InjectOptions, LightMyRequestResponse } from 'fastify';
import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Settings } from '../config/settings.ts';
import { Synth } from '../dto/synth/synth.ts';
import type { ApplicationContext, AppMembers } from '../http/application-context.ts';
import type { Request } from '../http/request.ts';
import type { Database } from '../orm/connection/database.ts';
import { migrate, seed } from '../orm/migrations/index.ts';
import type { RouteDeclaration } from '../routing/route-declaration.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import { checkFunction } from '../support/errors/arguments.ts';
import { codeOf, NeuronError } from '../support/errors/neuron-error.ts';
import type { ReadinessCheck } from './features/health.ts';
import type { ViewSetup } from './features/view-setup.ts';
import { type ApplicationOptions, BaseApplication } from './lifecycle/base-application.ts';
import { listen } from './lifecycle/listen.ts';
import { migrationsOf, seedsOf } from './loading/database-files.ts';
import type { Services } from './services.ts';

export interface WebApplicationOptions extends ApplicationOptions {
  readonly settings: Settings;
}

/** How boot hands over what it has built. No subclass can clash with a function. */
export let giveServices: (app: Application, services: Services) => void;
export let giveDatabase: (app: Application, database: Database) => void;

export interface Application extends AppMembers {}

/**
 * A web application, as `boot` makes it. Subclass it to override the lifecycle hooks:
 *
 * ```ts
 * class Blog extends Application {
 *   override async onStart() {
 *     await this.migrate();
 *   }
 * }
 * await dispatch(await boot('config', { application: Blog }));
 * ```
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: a plugin defines what it declares
export class Application extends BaseApplication implements ApplicationContext {
  readonly settings: Settings;
  readonly environment: string;
  /** Carries values into sessions and to other instances. Register your own types with it. */
  readonly synth: Synth = new Synth();
  #given: Services | undefined;
  #database: Database | undefined;

  static {
    giveServices = (app, services) => {
      app.#given = services;
    };
    giveDatabase = (app, database) => {
      app.#database = database;
    };
  }

  constructor(options: WebApplicationOptions) {
    super(options);
    this.settings = options.settings;
    this.environment = options.settings.get('system', 'environment');
  }

  get fastify(): FastifyInstance {
    return this.#services.fastify;
  }

  get views(): ViewSetup {
    return this.#services.views;
  }

  get viewCache(): Pick<ViewCache, 'clear'> {
    return this.#services.viewCache;
  }

  get pageCache(): PageCache {
    return this.#services.pageCache;
  }

  get urlHelper(): UrlHelper {
    return this.#services.urlHelper;
  }

  get database(): Database {
    if (this.#database) return this.#database;
    if (!this.#given) refuseUnbooted();
    throw new NeuronError(
      'E_NO_DATABASE',
      'No database is open. Boot opens one when app/models/ exports a model.',
    );
  }

  /** Where it listens, once it does. */
  get url(): string | undefined {
    const address = this.fastify.server.address() as AddressInfo | null;
    return address ? urlOf(address) : undefined;
  }

  /**
   * Adds a route, group or resource with the keys of routes.yaml. A function may take the place
   * of `controller`. Call it before boot ends, as in an initializer.
   *
   * ```ts
   * app.route({ name: 'ping', route: '/ping' }, () => 'pong');
   * ```
   */
  route(declaration: RouteDeclaration, action?: (request: Request) => unknown): void {
    this.#services.declareRoute(declaration, action);
  }

  /** Adds to the readiness route a check, which fails by throwing or by returning false. */
  addReadinessCheck(name: string, check: ReadinessCheck): void {
    checkFunction(check, 'addReadinessCheck(name, () => …)');
    this.#services.readinessChecks.set(name, check);
  }

  /** Runs the pending migrations of the plugins and of `app/migrations/`, and gives their names. */
  migrate(): Promise<string[]> {
    return migrate(this.database, migrationsOf(this.#services.project));
  }

  /** Runs the seeds of `app/seeds/`, and gives their names. */
  seed(): Promise<string[]> {
    return seed(this.database, seedsOf(this.#services.project));
  }

  /** Sends a request without a socket. */
  inject(request: InjectOptions | string): Promise<LightMyRequestResponse> {
    return this.fastify.inject(request);
  }

  protected override start(): Promise<void> {
    return listen(this.fastify, this.settings.section('server'));
  }

  protected override async stop(): Promise<void> {
    await this.#services.drain.run();
  }

  protected override get runsUntilStopped(): boolean {
    return true;
  }

  protected override get shutdownTimeout(): number {
    return this.settings.get('server', 'shutdown_timeout');
  }

  /** @internal */
  protected override reportFailure(error: unknown): void {
    // Whoever started the process must see this, wherever the log goes.
    if (codeOf(error) === 'E_CANNOT_LISTEN') console.error((error as Error).message);
    else super.reportFailure(error);
  }

  get #services(): Services {
    return this.#given ?? refuseUnbooted();
  }
}

function refuseUnbooted(): never {
  const message =
    'An Application gets its services from boot(), after its constructor has run. Use onStart or an initializer.';
  throw new NeuronError('E_NOT_BOOTED', message);
}

export function urlOf({ address, port }: Pick<AddressInfo, 'address' | 'port'>): string {
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}
