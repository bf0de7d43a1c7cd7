import { formatPosition, type Problems } from '../support/errors/problems.ts';
import { camelCase } from '../support/text/naming.ts';
import { buildPath, textOf } from './build-path.ts';
import { type Matcher, matcherOf } from './match-path.ts';
import { type Reference, type Route, routeLabel } from './route.ts';
import type { UrlValues } from './route-types.ts';
import { SubPath } from './sub-path.ts';

export interface RouteMatch {
  readonly route: Route;
  readonly params: Record<string, string> | undefined;
}

/** The routes of one application, in the order of their declaration. */
export class RouteTable {
  readonly routes: Route[] = [];
  /** Set when the routes are compiled; one added later would never be served. */
  sealed = false;
  /** For `app.route`. It is set once the plugins, whose routes it must not change, have had their turn. */
  defaultResponse: Reference | undefined;
  readonly subPath: SubPath;
  /** Hears of a link that leads nowhere, or astray. It costs a match for each link. */
  onStrayPath: ((message: string) => void) | undefined;
  readonly #byName = new Map<string, Route>();
  readonly #byHelper = new Map<string, Route>();
  readonly #byTarget = new Map<string, Route>();
  readonly #matchers = new Map<Route, { shape: Matcher; whole: Matcher }>();

  constructor(subPath = new SubPath()) {
    this.subPath = subPath;
  }

  /** Adds a route, and records it as a problem where it repeats another. */
  add(route: Route, problems: Problems): void {
    const clash = (other: Route | undefined, what: string): void => {
      if (!other) return;
      const place = formatPosition(other.at);
      problems.error(
        route.at,
        `${routeLabel(route)}: duplicate ${what}; ${routeLabel(other)}${place && ` at ${place}`} has it already.`,
      );
    };
    for (const method of route.methods) {
      const target = `${method} ${route.pattern.shape}`;
      clash(this.#byTarget.get(target), `route ${method} ${route.pattern.source}`);
      this.#byTarget.set(target, route);
    }
    if (route.name !== undefined) {
      const helper = camelCase(route.name);
      clash(
        this.#byHelper.get(helper),
        this.#byName.has(route.name) ? 'name' : `URL helper ${helper}Path`,
      );
      this.#byName.set(route.name, route);
      this.#byHelper.set(helper, route);
    }
    this.routes.push(route);
  }

  named(name: string): Route | undefined {
    return this.#byName.get(name);
  }

  /** The route behind `postShowPath`, given `postShow`. */
  withHelper(stem: string): Route | undefined {
    return this.#byHelper.get(stem);
  }

  /**
   * The most specific route of the path's shape, with no `params` if they break its constraints.
   * It tries each route in turn, so it is not for the hot path.
   */
  match(method: string, path: string): RouteMatch | undefined {
    const [route] = this.routes
      .filter(
        (each) => each.methods.some((own) => own === method) && this.#matchersOf(each).shape(path),
      )
      .sort((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
    return route && { route, params: this.#matchersOf(route).whole(path) };
  }

  /** The path that a browser must ask for. Values that are not parameters become the query. */
  pathOf(route: Route, values?: UrlValues | null): string {
    const path = this.subPath.add(buildPath(route, values));
    if (this.onStrayPath && route.pattern.parameters.length > 0)
      this.#follow(path, route, values ?? {});
    return this.subPath.localize(path);
  }

  names(): string[] {
    return [...this.#byName.keys()];
  }

  #follow(link: string, route: Route, values: UrlValues): void {
    // As a browser would, which resolves `.` and `..`.
    const { pathname } = new URL(link, 'http://site.invalid');
    const [method = 'GET'] = route.methods;
    const path = this.subPath.strip(pathname, (each) => this.match(method, each) !== undefined);
    const { route: reached, params } = this.match(method, path) ?? {};
    const isSame = (name: string): boolean =>
      params?.[name] === [values[name]].flat().map(textOf).join('/');
    if (reached === route && route.pattern.parameters.every(isSame)) return;
    const outcome =
      reached && params
        ? `reaches ${routeLabel(reached)} with ${JSON.stringify(params)}`
        : 'is a 404';
    this.onStrayPath?.(
      `The link ${pathname}, made for ${routeLabel(route)}, ${outcome}. Check its values, or say in "where" how its path divides.`,
    );
  }

  #matchersOf(route: Route): { shape: Matcher; whole: Matcher } {
    let matchers = this.#matchers.get(route);
    if (!matchers) {
      matchers = { shape: matcherOf(route.pattern), whole: matcherOf(route.pattern, route.where) };
      this.#matchers.set(route, matchers);
    }
    return matchers;
  }
}

/** From left to right: text, a parameter that shares its segment, one that has it alone, the rest. */
function rankOf({ pattern }: Route): string {
  return pattern.shape
    .replace(/\{\}(?=[^/])/g, '\ufffd')
    .replaceAll('{}', '\ufffe')
    .replace('*', '\uffff');
}
