import * as databaseEvents from './database-events.ts';
import { type EventClass, nameKey } from './event-name.ts';
import * as frameworkEvents from './framework-events.ts';

export interface Alias {
  readonly type: EventClass;
  readonly excludes?: (event: object) => boolean;
}

const { CacheHit, CacheMiss, RateLimitExceeded } = frameworkEvents;

export const FRAMEWORK_EVENTS: readonly EventClass[] = Object.values({
  ...frameworkEvents,
  ...databaseEvents,
});

const isOfPageCache = (event: object): boolean => Reflect.get(event, 'cache') === 'page';

/** Names that differ from the name of the class by more than spelling. */
const ALIASES = new Map<string, Alias>([
  [nameKey('ViewCacheHit'), { type: CacheHit, excludes: isOfPageCache }],
  [nameKey('ViewCacheMiss'), { type: CacheMiss, excludes: isOfPageCache }],
  [nameKey('LimitExceeded'), { type: RateLimitExceeded }],
]);

export function aliasOf(name: string): Alias | undefined {
  return ALIASES.get(nameKey(name));
}

/** The framework's event of this name, in any spelling. */
export function findFrameworkEvent(name: string): EventClass | undefined {
  return (
    aliasOf(name)?.type ?? FRAMEWORK_EVENTS.find((type) => nameKey(type.name) === nameKey(name))
  );
}
