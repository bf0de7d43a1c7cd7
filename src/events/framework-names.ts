import * as databaseEvents from './database-events.ts';
import { type EventClass, nameKey } from './event-name.ts';
import * as frameworkEvents from './framework-events.ts';

interface Meaning {
  readonly target: EventClass | string;
  readonly when?: (event: object) => boolean;
}

const { CacheHit, CacheMiss, RateLimitExceeded } = frameworkEvents;

export const FRAMEWORK_EVENTS: readonly EventClass[] = Object.values({
  ...frameworkEvents,
  ...databaseEvents,
});

const ofViewCache = (event: object): boolean =>
  (event as frameworkEvents.CacheHit).cache === 'view';

/** Names that differ from the name of the class by more than spelling. */
const ALIASES = new Map<string, Meaning>([
  [nameKey('ViewCacheHit'), { target: CacheHit, when: ofViewCache }],
  [nameKey('ViewCacheMiss'), { target: CacheMiss, when: ofViewCache }],
  [nameKey('LimitExceeded'), { target: RateLimitExceeded }],
]);

export function resolveAlias(event: EventClass | string): Meaning {
  return (typeof event === 'string' && ALIASES.get(nameKey(event))) || { target: event };
}

/** The framework's event of this name, in any spelling. */
export function findFrameworkEvent(name: string): EventClass | undefined {
  const { target } = resolveAlias(name);
  if (typeof target !== 'string') return target;
  return FRAMEWORK_EVENTS.find((type) => nameKey(type.name) === nameKey(name));
}
