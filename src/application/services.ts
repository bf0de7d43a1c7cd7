import type { FastifyInstance } from 'fastify';
import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Drain } from '../http/server/drain.ts';
import type { RouteDeclaration } from '../routing/route-declaration.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import type { ReadinessCheck } from './features/health.ts';
import type { ViewSetup } from './features/view-setup.ts';
import type { Project } from './project.ts';

/** What boot builds for an `Application` before any of its own code is loaded. */
export interface Services {
  readonly project: Project;
  readonly fastify: FastifyInstance;
  readonly views: ViewSetup;
  readonly viewCache: ViewCache;
  readonly pageCache: PageCache;
  readonly urlHelper: UrlHelper;
  readonly readinessChecks: Map<string, ReadinessCheck>;
  readonly drain: Drain;
  declareRoute(declaration: RouteDeclaration, action?: (request: never) => unknown): void;
}
