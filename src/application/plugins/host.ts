import type { RedisSettings } from '../../config/sections/redis.ts';
import type { ListenerQueue } from '../../events/queued-listeners.ts';
import type { UploadKeeper } from '../../http/browser/kept-uploads.ts';
import type { Filter } from '../../http/filter.ts';
import type { Localizer } from '../../http/localizer.ts';
import type { Request } from '../../http/request.ts';
import type { HttpResponse } from '../../http/response.ts';
import type { OpenApiDocument, Operation } from '../../openapi/document-types.ts';
import type { ModelClass } from '../../orm/is-model.ts';
import type { Query } from '../../orm/query/query.ts';
import type { Position, Problems } from '../../support/errors/problems.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { RedisConnection } from '../../support/redis/connections.ts';
import type { LazyShareOptions } from '../../views/shared-values.ts';
import type { Cipher } from './cipher.ts';
import type { PluginRoute } from './plugin-route.ts';

/** One step of a route. It answers by itself, or calls `next` for the rendered response. */
export type Stage = (
  request: Request,
  next: () => MaybePromise<HttpResponse>,
) => MaybePromise<HttpResponse>;

/**
 * `beforeFilters` has no body yet. `afterFilters` runs also for a page from the cache.
 * `afterGuard` has `request.dto`, and wraps the action and its view.
 */
export type StagePlace = 'beforeFilters' | 'afterFilters' | 'afterGuard';

/** A query on the rows that are open to a request. */
export type RowsFor = (request: Request) => Pick<Query<unknown, unknown>, 'get'>;

/** A file of a plugin's folder under `app/`. */
export interface PluginModule {
  /** Its path in the folder, in kebab-case and with no extension: `admin/send-digest`. */
  readonly name: string;
  readonly file: string;
  readonly exports: Readonly<Record<string, unknown>>;
}

/** What a plugin's `setup` adds its parts with. Each function works when taken out of it. */
export interface PluginHost<Settings = object, Keys = object> {
  /** The plugin's own section, checked and with its defaults. */
  readonly settings: Settings;
  readonly configDir: string;
  /** The application is only being checked: no database is open, and nothing may be written. */
  readonly offline: boolean;
  /** An error stops boot, once all have been collected. */
  readonly problems: Pick<Problems, 'error' | 'warn'>;
  /** The file and line of one of the plugin's settings. */
  locate(key: keyof Settings & string): Position | undefined;
  /** Whether the plugin of that name is listed. Name it in `after` to use it during `setup`. */
  isOn(plugin: string): boolean;
  /** Claims a folder of `app/`, and imports its modules. One that fails is reported. */
  modules(folder: string): Promise<PluginModule[]>;
  /** The application's model of this name, as YAML would write it. */
  model(name: string): ModelClass | undefined;
  /** All the models of `app/models/`. */
  readonly models: readonly ModelClass[];
  /** A connection for a section that has `redisKeys()`. It is shared, watched and closed. */
  redis(settings: RedisSettings): Promise<RedisConnection>;
  /** Where absolute links start outside a request. In production, it throws without `system.url`. */
  baseUrl(): string;
  /** The path and query that lead to a request's page, with the site's own path and the locale. */
  addressOf(request: Request): string;
  /** Encrypts what the plugin stores, under the session secret. Each purpose has keys of its own. */
  cipher(purpose: string): Cipher;

  /** Carries the events of listeners that are declared as `queued`. One plugin may do so. */
  queueListeners(queue: ListenerQueue): void;
  /** Holds the uploads of a form that is shown again. One plugin may do so. */
  keepUploads(keeper: UploadKeeper): void;

  /** Adds `app[name]`. Give it its type in `AppMembers`. */
  extendApp(name: string, value: unknown): void;
  /** Adds `request[name]`, which is read anew each time. Give it its type in `RequestMembers`. */
  extendRequest(name: string, read: (request: Request) => unknown): void;
  /** Adds `it[name]` to templates. Give it its type in `ViewValues`. */
  viewValue(
    name: string,
    read: (request: Request) => unknown,
    options?: Pick<LazyShareOptions, 'standalone' | 'digest'>,
  ): void;
  /** Keeps this response out of the caches, because it depends on `what`, such as `the user`. */
  markPersonal(request: Request, what: string): void;
  /** Keeps this render out of the view cache, because it depends on `what`, such as `the clock`. */
  markTransient(request: Request, what: string): void;
  /** Chooses the locale of every request, routed or not. One plugin may do so. */
  localize(localizer: Localizer): void;
  /**
   * For a request that a script made, and not the visitor. It sees no flash messages, and its
   * session is neither saved nor prolonged, unless its CSRF token changes.
   */
  markBackground(request: Request): void;
  /** Has the page rendered anew, and not stored. Call it in a stage ahead of the page cache. */
  skipPageCache(request: Request): void;

  /** A filter that routes can name. A file of that name in `app/filters/` wins. */
  filter(name: string, filter: Filter | NonNullable<Filter['before']>): void;
  /** `stageFor` is asked at boot, and gives nothing for a route that should not pay for it. */
  stage(place: StagePlace, stageFor: (route: PluginRoute<Keys>) => Stage | undefined): void;
  /** Narrows the rows that a route's input may refer to, and that its form offers. Asked at boot. */
  limitReferences(
    limitFor: (model: ModelClass, route: PluginRoute<Keys>) => RowsFor | undefined,
  ): void;
  /** Runs at the end of boot, when every route is known. Report to `problems`. */
  check(check: (routes: readonly PluginRoute<Keys>[]) => unknown): void;
  /** Changes each operation of the OpenAPI document. */
  describeOperation(change: (operation: Operation, route: PluginRoute<Keys>) => void): void;
  /** Changes the OpenAPI document, after its operations. */
  describeApi(change: (document: OpenApiDocument) => void): void;

  /** Runs before the server starts, or `runWithoutListening`. To keep it from starting, throw. */
  beforeRunning(check: () => void): void;
  /**
   * Work that starts when the application does, and so not in a command or a test. It must end
   * once `app.stopping` is aborted; the shutdown waits for it.
   */
  whileRunning(work: () => Promise<unknown>): void;
}
