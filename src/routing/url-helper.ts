import { buildPath } from './build-path.ts';
import type { RouteTable } from './route-table.ts';
import type {
  NamedUrlHelpers,
  RouteName,
  UrlArguments,
  UrlResult,
  UrlValues,
} from './route-types.ts';

/** Where links point. It is asked only when a link is made. */
export interface Site {
  /** The scheme and host, and the path of `system.url`. */
  baseUrl(): string;
}

export const findNamedHelper = Symbol('findNamedHelper');

type NamedHelper = (values?: UrlValues) => string;

/**
 * Gives its subclasses `postShowPath` and the like. They are looked up only when no real member
 * has the name, so a thousand routes cost a class nothing, and applications do not share them.
 */
class NamedHelperLookup {}
Object.setPrototypeOf(
  NamedHelperLookup.prototype,
  new Proxy(
    {},
    {
      get(target, name, self: { [findNamedHelper]?(name: string): NamedHelper | undefined }) {
        const isHelperName = typeof name === 'string' && /.(?:Path|Url)$/.test(name);
        return isHelperName ? self[findNamedHelper]?.(name) : Reflect.get(target, name, self);
      },
    },
  ),
);

export const WithNamedHelpers: new () => NamedUrlHelpers = NamedHelperLookup as never;

/**
 * Makes links from route names.
 *
 * ```ts
 * urlHelper.routePath('post_show', { id: 7, ref: 'feed' }); // /posts/7?ref=feed
 * urlHelper.postShowUrl({ id: 7 }); // https://example.com/posts/7
 * ```
 */
export type UrlHelper = RouteLinks & NamedUrlHelpers;

export function createUrlHelper(table: RouteTable, site: Site): UrlHelper {
  return new RouteLinks(table, site) as UrlHelper;
}

class RouteLinks extends NamedHelperLookup {
  readonly #table: RouteTable;
  readonly #site: Site;

  constructor(table: RouteTable, site: Site) {
    super();
    this.#table = table;
    this.#site = site;
  }

  /** Null for an unknown name. Throws when a parameter is missing. */
  routePath<Name extends RouteName>(name: Name, ...[values]: UrlArguments<Name>): UrlResult {
    const route = this.#table.named(name);
    return (route ? buildPath(route, values) : null) as UrlResult;
  }

  routeUrl<Name extends RouteName>(name: Name, ...values: UrlArguments<Name>): UrlResult {
    const path = this.routePath(name, ...values);
    return (path === null ? null : this.#site.baseUrl() + path) as UrlResult;
  }

  routeExists(name: string): boolean {
    return this.#table.named(name) !== undefined;
  }

  getAvailableRoutes(): { name: string; method: string; path: string }[] {
    return this.#table.routes.flatMap(({ name, methods, pattern }) =>
      name === undefined ? [] : [{ name, method: methods.join('|'), path: pattern.source }],
    );
  }

  [findNamedHelper](name: string): NamedHelper | undefined {
    const absolute = name.endsWith('Url');
    const route = this.#table.withHelper(name.slice(0, absolute ? -3 : -4));
    return route && ((values) => (absolute ? this.#site.baseUrl() : '') + buildPath(route, values));
  }
}
