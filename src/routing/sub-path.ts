const FROM_THE_ROOT = /^\/(?![/\\])/;

/** The segment that names a locale, between the sub-path and a route's own path: `/de`. */
export interface LocalePrefixes {
  /** The one that this URL starts with, or empty. */
  of(url: string): string;
  /** The one that links get in the ambient context, or empty. */
  current(): string;
}

/** The path of `system.url`, under which a proxy shows the application: `/shop`, or nothing. */
export class SubPath {
  locales: LocalePrefixes | undefined;
  readonly #prefix: string;
  #isInRoutes = false;

  constructor(siteUrl?: string) {
    this.#prefix = siteUrl === undefined ? '' : new URL(siteUrl).pathname.replace(/\/$/, '');
  }

  holds(path: string): boolean {
    return path.startsWith(this.#prefix) && /^(?:[/?#]|$)/.test(path.slice(this.#prefix.length));
  }

  /** An application may spell the sub-path out in its routes, or have a `/shop` of its own. */
  noteRoute(path: string): void {
    this.#isInRoutes ||= this.holds(path);
  }

  /** A path as a browser must ask for it. Anything but a path from the root stays as it is. */
  add(path: string): string {
    if (this.#prefix === '' || !FROM_THE_ROOT.test(path)) return path;
    if (!this.holds(path)) return this.#prefix + path;
    // Code may have put it in front of what a helper gave.
    const rest = path.slice(this.#prefix.length);
    return this.holds(rest) && !this.#isInRoutes ? rest : path;
  }

  /** Puts the visitor's locale into a path that `add` gave. */
  localize(path: string): string {
    const locale = this.locales?.current();
    if (!locale) return path;
    return this.#prefix + locale + path.slice(this.#prefix.length).replace(/^\/(?=[?#]|$)/, '');
  }

  /** Adds the sub-path and the locale to the address of a page, where it lacks them. */
  complete(address: string): string {
    const path = this.add(address);
    const lacksLocale = this.locales?.of(path.slice(this.#prefix.length)) === '';
    return lacksLocale && FROM_THE_ROOT.test(path) ? this.localize(path) : path;
  }

  /** The whole URL of a path that has the sub-path, from a base URL that has it too. */
  resolve(baseUrl: string, path: string): string {
    return baseUrl + path.slice(this.#prefix.length);
  }

  /**
   * A request's URL as the routes know it, whether or not the proxy has stripped it. A template that
   * writes the sub-path in front of a helper's path has it twice.
   */
  strip(url: string, isRouted: (url: string) => boolean): string {
    let rest = url;
    for (let times = 0; this.#prefix !== '' && times < 2; times++) {
      if (!this.holds(rest) || (this.#isInRoutes && isRouted(rest))) break;
      rest = rest.slice(this.#prefix.length).replace(/^(?!\/)/, '/');
    }
    return rest;
  }
}
