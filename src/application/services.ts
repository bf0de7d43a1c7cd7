import type { FastifyInstance } from 'fastify';
import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Drain } from '../http/server/drain.ts';
import type { Database } from '../orm/connection/database.ts';
import type { RouteDeclaration } from '../routing/route-declaration.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { ReadinessCheck } from './features/health.ts';
import type { ViewSetup } from './features/view-setup.ts';
import type { Project } from './project.ts';

export interface WebServer {
  readonly fastify: FastifyInstance;
  readonly drain: Drain;
  /** Code other than the framework's has asked for `app.fastify`, and so may have extended it. */
  isShared?: boolean;
}

/** What boot builds for an application before any of its own code is loaded. */
export interface Services {
  readonly project: Project;
  readonly views: ViewSetup;
  readonly viewCache: ViewCache;
  readonly pageCache: PageCache;
  readonly urlHelper: UrlHelper;
  readonly readinessChecks: Map<string, ReadinessCheck>;
  /** Only an `Application` has one. */
  server?: WebServer;
  /** Set once the models are known, if one is needed. */
  database?: Database;
  declareRoute(declaration: RouteDeclaration, action?: (request: never) => unknown): void;
}

// Kept beside the application, where no member of a subclass can clash with them.
const given = new WeakMap<object, Services>();

export function giveServices(app: object, services: Services): void {
  given.set(app, services);
}

export function isBooted(app: object): boolean {
  return given.has(app);
}

export function servicesOf(app: object): Services {
  const services = given.get(app);
  if (services) return services;
  const message =
    'An application gets its services at boot, after its constructor has run. Use onStart or an initializer.';
  throw new NeuronError('E_NOT_BOOTED', message);
}

export function serverOf(app: object): WebServer {
  const { server } = servicesOf(app);
  if (server) return server;
  const message = `${app.constructor.name} has no web server, and so no app.fastify. In code that runs with and without one, test app instanceof Application.`;
  throw new NeuronError('E_NO_SERVER', message);
}
