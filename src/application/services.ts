import type { FastifyInstance } from 'fastify';
import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Database } from '../orm/connection/database.ts';
import type { RouteDeclaration } from '../routing/route-declaration.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { ReadinessCheck } from './features/health.ts';
import type { ViewSetup } from './features/view-setup.ts';
import type { Wiring } from './wiring.ts';

/** What boot builds for an `Application`. It is kept beside it, out of its public shape. */
export interface Services {
  readonly wiring: Wiring;
  readonly fastify: FastifyInstance;
  readonly views: ViewSetup;
  readonly viewCache: ViewCache;
  readonly pageCache: PageCache;
  readonly urlHelper: UrlHelper;
  readonly readinessChecks: Map<string, ReadinessCheck>;
  database: Database | undefined;
  declareRoute(declaration: RouteDeclaration, action?: (request: never) => unknown): void;
  drain(): Promise<void>;
}

const byApplication = new WeakMap<object, Services>();

export function attachServices(app: object, services: Services): void {
  byApplication.set(app, services);
}

export function servicesOf(app: object): Services {
  const services = byApplication.get(app);
  if (services) return services;
  const message =
    'An Application gets its services from boot(), after its constructor has run. Use onStart or an initializer.';
  throw new NeuronError('E_NOT_BOOTED', message);
}
