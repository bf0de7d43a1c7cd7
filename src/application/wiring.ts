import type { Synth } from '../dto/synth/synth.ts';
import type { Endpoint } from '../http/exchange.ts';
import type { Runtime } from '../http/runtime.ts';
import type { Stage } from '../http/stage.ts';
import type { Reference, Route } from '../routing/route.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { RedisConnections } from '../support/redis/connections.ts';
import type { Application } from './application.ts';
import type { BaseApplication } from './lifecycle/base-application.ts';
import type { SchemaFinder } from './loading/schema-finder.ts';
import type { Extensions } from './plugins/extensions.ts';
import type { Project } from './project.ts';

/** What boot hands to the parts that know nothing of requests. */
export interface Groundwork extends Project {
  readonly app: BaseApplication;
  readonly synth: Synth;
  readonly redis: RedisConnections;
  /** The application is only being checked: connect to nothing, and write no file. */
  readonly offline: boolean;
}

/** What plugins and initializers stand on, with or without a web server. */
export interface Extensible extends Groundwork {
  /** Without a web server it has the same members, and `fastify` throws. */
  readonly app: Application;
  readonly runtime: Pick<
    Runtime,
    'routes' | 'views' | 'Request' | 'system' | 'database' | 'localizer'
  >;
  readonly schemas: SchemaFinder;
  readonly extensions: Extensions;
}

/** What boot hands to the parts that serve requests. */
export interface Wiring extends Extensible {
  readonly runtime: Runtime;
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
