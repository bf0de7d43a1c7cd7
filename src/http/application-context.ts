import type { FastifyInstance, InjectOptions, LightMyRequestResponse } from 'fastify';
import type { Logger } from 'pino';
import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Settings } from '../config/settings.ts';
import type { Synth } from '../dto/synth/synth.ts';
import type { Emitter } from '../events/emitter.ts';
import type { Database } from '../orm/connection/database.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import type { Registry } from '../support/registry.ts';

/** The members that plugins add to `app`. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface AppMembers {}

/** The application, as controllers and filters see it. */
export interface ApplicationContext extends AppMembers {
  readonly settings: Settings;
  readonly log: Logger;
  readonly events: Emitter;
  readonly registry: Registry;
  readonly synth: Synth;
  readonly viewCache: Pick<ViewCache, 'clear'>;
  readonly pageCache: PageCache;
  /** Throws if the application has none. */
  readonly database: Database;
  readonly fastify: FastifyInstance;
  /** Links for use outside a request. Absolute ones need `system.url`. */
  readonly urlHelper: UrlHelper;
  readonly basePath: string;
  readonly environment: string;
  readonly version: string;
  /** Aborted when the application begins to stop. Only a stand-in for the application lacks it. */
  readonly stopping?: AbortSignal;
}

/** The application, with all that it offers once boot has ended. */
export type RunningApplication = ApplicationContext & {
  readonly stopping: AbortSignal;
  /** Where it listens, once it does. */
  readonly url: string | undefined;
  readonly crashed: boolean;
  readonly parameters: readonly string[];
  onShutdown(step: () => unknown): void;
  close(): Promise<void>;
  migrate(): Promise<string[]>;
  seed(): Promise<string[]>;
  inject(request: InjectOptions | string): Promise<LightMyRequestResponse>;
};
