import type { PageCache } from '../cache/pages/page-cache.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import type { Request } from '../http/request.ts';
import type { Database } from '../orm/connection/database.ts';
import { migrate, seed } from '../orm/migrations/index.ts';
import type { RouteDeclaration } from '../routing/route-declaration.ts';
import type { UrlHelper } from '../routing/url-helper.ts';
import { checkFunction } from '../support/errors/arguments.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { ReadinessCheck } from './features/health.ts';
import type { ViewSetup } from './features/view-setup.ts';
import { migrationsOf, seedsOf } from './loading/database-files.ts';
import { servicesOf } from './services.ts';

/**
 * What an application has once it is booted, with or without a web server. It is mixed in, because
 * on `BaseApplication` these names would clash with those of existing subclasses.
 */
export abstract class BootedMembers {
  get views(): ViewSetup {
    return servicesOf(this).views;
  }

  get viewCache(): Pick<ViewCache, 'clear'> {
    return servicesOf(this).viewCache;
  }

  get pageCache(): PageCache {
    return servicesOf(this).pageCache;
  }

  get urlHelper(): UrlHelper {
    return servicesOf(this).urlHelper;
  }

  get database(): Database {
    return databaseOf(this);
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
    servicesOf(this).declareRoute(declaration, action);
  }

  /** Adds to the readiness route a check, which fails by throwing or by returning false. */
  addReadinessCheck(name: string, check: ReadinessCheck): void {
    checkFunction(check, 'addReadinessCheck(name, () => …)');
    servicesOf(this).readinessChecks.set(name, check);
  }

  /** Runs the pending migrations of the plugins and of `app/migrations/`, and gives their names. */
  migrate(): Promise<string[]> {
    return migrate(this.database, migrationsOf(servicesOf(this).project));
  }

  /** Runs the seeds of `app/seeds/`, and gives their names. */
  seed(): Promise<string[]> {
    return seed(this.database, seedsOf(servicesOf(this).project));
  }
}

/** Gives `target` each member that it lacks, so that an application's own always wins. */
export function mixIn(target: object, members: object): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    if (!(name in target)) Object.defineProperty(target, name, { ...member, enumerable: false });
  }
}

function databaseOf(app: object): Database {
  const { database, server } = servicesOf(app);
  if (database) return database;
  const otherwise = server ? '' : ', or when database.url or database.adapter is set';
  throw new NeuronError(
    'E_NO_DATABASE',
    `No database is open. Boot opens one when app/models/ exports a model${otherwise}.`,
  );
}
