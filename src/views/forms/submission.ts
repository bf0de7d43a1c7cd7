import type { Route } from '../../routing/route.ts';

/** What a visitor sent to a route, for its form to show again. */
export interface Submission {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
  /** As it was typed, before any DTO saw it. */
  readonly input: unknown;
  readonly errors: Readonly<Record<string, readonly string[]>>;
}

/** The messages of a submission. Each is handed out once, so that those left over can be shown. */
export class Messages {
  readonly #waiting: Map<string, readonly string[]>;
  readonly #all: ReadonlyMap<string, readonly string[]>;

  constructor(errors: Submission['errors'] = {}) {
    this.#all = new Map(Object.entries(errors));
    this.#waiting = new Map(this.#all);
  }

  get any(): boolean {
    return this.#all.size > 0;
  }

  get paths(): string[] {
    return [...this.#all.keys()];
  }

  /** Those of a field under any of its paths; `withParts` adds those of what it contains. */
  take(paths: readonly string[], withParts: boolean): string[] {
    const own = withParts
      ? [...this.#all.keys()].filter((key) => paths.some((path) => isWithin(key, path)))
      : paths;
    for (const path of own) this.#waiting.delete(path);
    return [...new Set(own.flatMap((path) => this.#all.get(path) ?? []))];
  }

  /** Those that no field has taken, but for the ones under the paths of `later`. */
  takeRest(later: readonly string[] = []): string[] {
    const rest = [...this.#waiting.keys()].filter(
      (key) => !later.some((path) => isWithin(key, path)),
    );
    return this.take(rest, false);
  }
}

function isWithin(key: string, path: string): boolean {
  return key === path || key.startsWith(`${path}.`);
}
