import type { FastifyInstance } from 'fastify';
import type { RequestsSettings } from '../config/sections/requests.ts';
import type { SystemSettings } from '../config/sections/system.ts';
import type { Database } from '../orm/connection/database.ts';
import type { Route } from '../routing/route.ts';
import type { RouteTable } from '../routing/route-table.ts';
import type { Views } from '../views/views.ts';
import type { RunningApplication } from './application-context.ts';
import type { SessionAccess } from './browser/session-access.ts';
import type { Endpoint, Exchange } from './exchange.ts';
import type { HttpCodes } from './http-codes.ts';
import type { Localizer } from './localizer.ts';
import type { HttpRequest } from './request.ts';
import type { Drain } from './server/drain.ts';

/** What every request of one application shares. */
export interface Runtime {
  readonly app: RunningApplication;
  readonly fastify: FastifyInstance;
  readonly routes: RouteTable;
  /** Filled when the routes are sealed. */
  readonly endpoints: Map<Route, Endpoint>;
  readonly views: Views<Exchange>;
  readonly system: SystemSettings;
  readonly requests: RequestsSettings;
  readonly maxUrlLength: number;
  readonly development: boolean;
  /** `HttpCodes`, or the application's subclass of it. */
  readonly errorController: new () => HttpCodes;
  /** With the members that this application's plugins add. */
  readonly Request: typeof HttpRequest;
  readonly sessions: SessionAccess;
  readonly database: Database | undefined;
  readonly drain: Drain;
  /** Set by the plugin that calls `host.localize`. */
  localizer?: Localizer;
}
