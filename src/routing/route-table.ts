import { formatPosition, type Problems } from '../support/errors/problems.ts';
import { camelCase } from '../support/text/naming.ts';
import { matcherOf } from './pattern.ts';
import { type Reference, type Route, routeLabel } from './route.ts';

/** The routes of one application, in the order of their declaration. */
export class RouteTable {
  readonly routes: Route[] = [];
  /** Set when the routes are compiled; one added later would never be served. */
  sealed = false;
  /** For `app.route`. It is set once the plugins, whose routes it must not change, have had their turn. */
  defaultResponse: Reference | undefined;
  /** Hears of a link that leads nowhere. */
  onStrayPath: ((message: string) => void) | undefined;
  readonly #byName = new Map<string, Route>();
  readonly #byHelper = new Map<string, Route>();
  readonly #byTarget = new Map<string, Route>();
  readonly #matchers = new Map<Route, RegExp>();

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

  /** The most specific route that takes a path. It tries each in turn, so it is not for the hot path. */
  match(method: string, path: string): { route: Route; values: string[] } | undefined {
    const normalised = path.replace(/%[\da-f]{2}/gi, (escaped) => escaped.toUpperCase());
    const matches = this.routes.flatMap((route) => {
      if (!route.methods.some((own) => own === method)) return [];
      const matcher = this.#matchers.get(route) ?? matcherOf(route.pattern);
      this.#matchers.set(route, matcher);
      const values = matcher.exec(normalised)?.slice(1).map(decodeURIComponent);
      return values ? [{ route, values }] : [];
    });
    // Text before a parameter, and a parameter before the rest, from left to right.
    const rank = ({ pattern }: Route): string =>
      pattern.shape.replaceAll('{}', '\ufffe').replace('*', '\uffff');
    return matches.sort((a, b) => (rank(a.route) < rank(b.route) ? -1 : 1))[0];
  }

  names(): string[] {
    return [...this.#byName.keys()];
  }
}
