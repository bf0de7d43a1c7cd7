import type { Position } from '../support/errors/problems.ts';
import type { Constraints } from './constraints.ts';
import type { Pattern } from './pattern.ts';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export const INPUT_SOURCES = ['query', 'parameter', 'post', 'file'] as const;

export type Method = (typeof METHODS)[number];
export type InputSource = (typeof INPUT_SOURCES)[number];

/** A name that points at something else, with the place to blame when that is missing. */
export interface Reference {
  readonly name: string;
  readonly at: Position;
}

export interface ActionReference {
  /** As it was written: `Admin/UserController`. */
  readonly controller: string;
  /** Another name that the controller may have, where a convention chose the first. */
  readonly alternative?: string;
  readonly action: string;
  readonly at: Position;
}

export interface PageCacheRule {
  readonly ttl: number;
  readonly stale: number;
  /** A tag may hold a parameter of the route: `post:{id}`. */
  readonly tags: readonly string[];
  /** Request headers that join the key, in lower case. */
  readonly vary: readonly string[];
}

/** A record that the path names. */
export interface Load {
  readonly model: Reference;
  /** Its name in `request.provided`. */
  readonly name: string;
  /** On a route, undefined only where the path is that of the whole collection. */
  readonly parameter: string | undefined;
  /** Undefined for the primary key. */
  readonly column: string | undefined;
  readonly relations: readonly string[];
  /** The relation by which it belongs to the record before it; false for none. */
  readonly parent: string | false | undefined;
  readonly withTrashed: boolean;
}

/** One declared route, as plain data. Nothing that it names has been looked up yet. */
export interface Route {
  readonly name: string | undefined;
  readonly at: Position;
  readonly methods: readonly Method[];
  readonly pattern: Pattern;
  readonly where: Constraints;
  readonly action: ActionReference | undefined;
  /** An action given as a function, to `app.route`. */
  readonly handler?: (request: never) => unknown;
  readonly filters: readonly Reference[];
  readonly inject: Readonly<Record<string, unknown>>;
  /** In the order of the path. */
  readonly loads: readonly Load[];
  readonly request: Reference | undefined;
  readonly sources: readonly InputSource[] | undefined;
  readonly throwOnError: boolean | undefined;
  /** The action that shows the form which posts here. */
  readonly form: ActionReference | undefined;
  readonly view: Reference | undefined;
  readonly layout: Reference | null | undefined;
  /** The name of a view type. It is a default where the route has it from around it. */
  readonly response: (Reference & { readonly isDefault?: boolean }) | undefined;
  /** The DTO that shapes the JSON of each status. */
  readonly responses: ReadonlyMap<number, Reference>;
  readonly cache: PageCacheRule | undefined;
  readonly allowCrossSite: boolean;
  readonly description: string | undefined;
  /** The keys that plugins add, where the route or something around it sets them. */
  readonly pluginValues: ReadonlyMap<string, { readonly value: unknown; readonly at: Position }>;
}

/** How messages name a route: `route "post_show"`, or `route GET /posts`. */
export function routeLabel({
  name,
  methods,
  pattern,
}: Pick<Route, 'name' | 'methods' | 'pattern'>): string {
  return name === undefined ? `route ${methods.join('|')} ${pattern.source}` : `route "${name}"`;
}
