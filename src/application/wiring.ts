import type { Settings } from '../config/settings.ts';
import type { Endpoint } from '../http/exchange.ts';
import type { Runtime } from '../http/runtime.ts';
import type { Stage } from '../http/stage.ts';
import type { Reference, Route } from '../routing/route.ts';
import type { Problems } from '../support/errors/problems.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import type { CodeFolder } from './loading/code-folder.ts';
import type { SchemaFinder } from './loading/schema-finder.ts';

/** What boot hands to each part that it wires in. */
export interface Wiring {
  readonly runtime: Runtime;
  readonly settings: Settings;
  readonly configDir: string;
  readonly basePath: string;
  readonly code: CodeFolder;
  readonly schemas: SchemaFinder;
  readonly redis: RedisConnections;
  readonly problems: Problems;
  /** The application is only being checked: connect to nothing, and write no file. */
  readonly offline: boolean;
  onShutdown(step: () => unknown): void;
}

/** A filter that the framework brings, such as `rate_limit`. A file of the same name replaces it. */
export interface BuiltInFilter {
  /** It must answer before the body is read. */
  readonly beforeBody?: boolean;
  /** Undefined where it has nothing to do. */
  stage(route: Route, reference: Reference): Stage | undefined;
}

/** What a part of the framework adds to routes. */
export interface Feature {
  readonly filters?: ReadonlyMap<string, BuiltInFilter>;
  /** Stages ahead of the route's filters. The body is still unread. */
  beforeFilters?(route: Route, endpoint: Endpoint): MaybePromise<readonly (Stage | undefined)[]>;
  /** Stages between the filters and the guard. */
  beforeAction?(route: Route, endpoint: Endpoint): MaybePromise<readonly (Stage | undefined)[]>;
}
