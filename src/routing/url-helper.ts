import { didYouMean } from '../support/errors/suggest.ts';
import { camelCase } from '../support/text/naming.ts';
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

const unknownHelper = Symbol('unknownHelper');

type NamedHelper = (values?: UrlValues) => string;

interface HelperSource {
  [findNamedHelper]?(name: string): NamedHelper | undefined;
  /** Controllers have none: their own `returnUrl` must read as undefined until it is set. */
  [unknownHelper]?(name: string): () => null;
}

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
      get(target, name, self: HelperSource) {
        const isHelperName = typeof name === 'string' && /.(?:Path|Url)$/.test(name);
        if (!isHelperName) return Reflect.get(target, name, self);
        return self[findNamedHelper]?.(name) ?? self[unknownHelper]?.(name);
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
    return (route ? this.#table.pathOf(route, values) : null) as UrlResult;
  }

  routeUrl<Name extends RouteName>(name: Name, ...values: UrlArguments<Name>): UrlResult {
    const path = this.routePath(name, ...values);
    return (path === null ? null : this.#urlOf(path)) as UrlResult;
  }

  /** The link to a path that has no route, such as a static file's, under the path of `system.url`. */
  pathTo(path: string): string {
    return this.#table.subPath.add(path);
  }

  routeExists(name: string): boolean {
    return this.#table.named(name) !== undefined;
  }

  getAvailableRoutes(): { name: string; method: string; path: string }[] {
    return this.#table.routes.flatMap(({ name, methods, pattern }) =>
      name === undefined ? [] : [{ name, method: methods.join('|'), path: pattern.source }],
    );
  }

  [unknownHelper](name: string): () => null {
    return () => {
      const suffix = name.endsWith('Url') ? 'Url' : 'Path';
      const known = (): string[] => this.#table.names().map((route) => camelCase(route) + suffix);
      this.#table.onStrayPath?.(
        `No route has the helper ${name}(), so it gives null.${didYouMean(name, known())}`,
      );
      return null;
    };
  }

  [findNamedHelper](name: string): NamedHelper | undefined {
    const absolute = name.endsWith('Url');
    const route = this.#table.withHelper(name.slice(0, absolute ? -3 : -4));
    if (!route) return undefined;
    const pathOf: NamedHelper = (values) => this.#table.pathOf(route, values);
    return absolute ? (values) => this.#urlOf(pathOf(values)) : pathOf;
  }

  #urlOf(path: string): string {
    return this.#table.subPath.resolve(this.#site.baseUrl(), path);
  }
}
