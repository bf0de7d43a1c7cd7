import type { Section } from '../../config/setting.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import type { Position } from '../../support/errors/problems.ts';

/** A route, as a plugin sees it at boot. */
export interface PluginRoute<Keys = object> {
  readonly name: string | undefined;
  /** How a message names it: `route "post_show"`. */
  readonly label: string;
  readonly methods: readonly string[];
  /** As `/posts/{id}`. */
  readonly path: string;
  readonly parameters: readonly string[];
  /** The method of its controller, such as `show`. */
  readonly action: string | undefined;
  readonly filters: readonly string[];
  /** What `load` puts in `request.provided`. One with no parameter only names the model. */
  readonly loads: readonly {
    readonly name: string;
    readonly model: string;
    readonly parameter: string | undefined;
  }[];
  /** Its responses go through the page cache. */
  readonly isCached: boolean;
  /** The core or a plugin added it, so the application cannot change its keys. */
  readonly isBuiltIn: boolean;
  /** The plugin's own keys: the route's, else those of its resource or group, else the defaults. */
  readonly keys: Keys;
  /** The file and line of one of those keys, or else of the route. */
  locate(key?: keyof Keys & string): Position;
}

export function toPluginRoute(
  route: Route,
  definitions: Section = {},
  isBuiltIn = false,
): PluginRoute<Record<string, unknown>> {
  const { name, methods, pattern, action, filters, pluginValues, at } = route;
  const keys = Object.entries(definitions).map(([key, definition]) => [
    key,
    pluginValues.get(key)?.value ?? definition.default,
  ]);
  return {
    name,
    label: routeLabel(route),
    methods,
    path: pattern.source,
    parameters: pattern.parameters,
    action: action?.action,
    filters: filters.map((filter) => filter.name),
    loads: route.loads.map(({ name, model, parameter }) => ({
      name,
      model: model.name,
      parameter,
    })),
    isCached: route.cache !== undefined,
    isBuiltIn,
    keys: Object.fromEntries(keys),
    locate: (key) => pluginValues.get(key ?? '')?.at ?? at,
  };
}
