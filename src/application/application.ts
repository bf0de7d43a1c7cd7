import type { AddressInfo } from 'node:net';
import type { FastifyInstance, InjectOptions, LightMyRequestResponse } from 'fastify';
import type { Settings } from '../config/settings.ts';
import { Synth } from '../dto/synth/synth.ts';
import type { ApplicationContext, AppMembers } from '../http/application-context.ts';
import { codeOf, messageOf } from '../support/errors/neuron-error.ts';
import { urlOf } from './base-url.ts';
import { type ApplicationOptions, BaseApplication } from './lifecycle/base-application.ts';
import { listen } from './lifecycle/listen.ts';
import { runStartChecks } from './lifecycle/start-checks.ts';
import { mayListen } from './lifecycle/without-listening.ts';
import { BootedMembers, mixIn } from './members.ts';
import { serverOf } from './services.ts';

export interface WebApplicationOptions extends ApplicationOptions {
  readonly settings: Settings;
}

export interface Application extends BootedMembers, AppMembers {}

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
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the mixin and plugins define what it declares
export class Application extends BaseApplication implements ApplicationContext {
  readonly settings: Settings;
  readonly environment: string;
  /** Carries values into sessions and to other instances. Register your own types with it. */
  readonly synth: Synth = new Synth();

  static {
    mixIn(Application.prototype, BootedMembers.prototype);
  }

  constructor(options: WebApplicationOptions) {
    super(options);
    this.settings = options.settings;
    this.environment = options.settings.get('system', 'environment');
  }

  get fastify(): FastifyInstance {
    const server = serverOf(this);
    server.isShared = true;
    return server.fastify;
  }

  /** Where it listens, once it does. */
  get url(): string | undefined {
    const address = this.fastify.server.address() as AddressInfo | null;
    return address ? urlOf(address) : undefined;
  }

  /** Sends a request without a socket. */
  inject(request: InjectOptions | string): Promise<LightMyRequestResponse> {
    return this.fastify.inject(request);
  }

  protected override start(): Promise<void> {
    runStartChecks(this);
    if (!mayListen(this)) return Promise.resolve();
    return listen(this.fastify, this.settings.section('server'));
  }

  protected override async stop(): Promise<void> {
    await serverOf(this).drain.run(this.shutdownTimeout);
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
    const code = codeOf(error);
    if (code === 'E_CANNOT_LISTEN' || code === 'E_CANNOT_START') console.error(messageOf(error));
    else super.reportFailure(error);
  }
}
