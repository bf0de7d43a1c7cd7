import type { InputSource, Method } from './route.ts';
import type { RESOURCE_ACTIONS } from './route-keys.ts';

type OneOrMany<T> = T | readonly T[];
type ResourceAction = (typeof RESOURCE_ACTIONS)[number];

/** The keys that plugins add to routes, with their values. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface RouteKeys {}

interface LoadKeys {
  readonly model: string;
  readonly as?: string;
  readonly parameter?: string;
  readonly column?: string;
  readonly with?: OneOrMany<string>;
  readonly parent?: string | boolean;
  readonly with_trashed?: boolean;
}

interface SharedKeys extends Partial<RouteKeys> {
  readonly filter?: OneOrMany<string>;
  readonly filters?: OneOrMany<string>;
  readonly inject?: Readonly<Record<string, unknown>>;
  readonly load?: OneOrMany<string | LoadKeys>;
  readonly where?: Readonly<Record<string, Suggested<'integer' | 'uuid' | 'slug'>>>;
  readonly allow_cross_site?: boolean;
  readonly response?: string;
}

// `string & {}` keeps the suggestions while taking the wide type that a static field infers.
type Suggested<T extends string> = T | (string & {});

interface SingleRoute extends SharedKeys {
  readonly name?: string;
  readonly route: string;
  readonly method?: OneOrMany<Suggested<Method>>;
  readonly controller?: string;
  readonly request?: string;
  readonly sources?: OneOrMany<Suggested<InputSource>>;
  readonly throw_on_error?: boolean;
  readonly form?: string;
  readonly view?: string;
  readonly layout?: string | null;
  readonly responses?: Readonly<Record<number, string>>;
  readonly cache?:
    | number
    | { readonly ttl: number; readonly stale?: number; readonly tags?: OneOrMany<string> };
  readonly vary?: OneOrMany<string>;
  readonly description?: string;
}

interface RouteGroup extends SharedKeys {
  readonly prefix?: string;
  readonly routes: RouteDeclarations;
}

interface Resource extends SharedKeys {
  readonly resource: string;
  readonly name?: string;
  readonly route?: string;
  readonly controller?: string;
  readonly only?: OneOrMany<Suggested<ResourceAction>>;
  readonly except?: OneOrMany<Suggested<ResourceAction>>;
  readonly actions?: Partial<Record<ResourceAction, Partial<SingleRoute>>>;
}

/** A route, group or resource written in code, with the keys of routes.yaml. */
export type RouteDeclaration = SingleRoute | RouteGroup | Resource;

export type RouteDeclarations =
  readonly RouteDeclaration[] | { readonly [name: string]: RouteDeclaration };
