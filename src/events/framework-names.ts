import { type EventClass, nameKey } from './event-name.ts';
import { CacheHit, CacheMiss, RateLimitExceeded } from './framework-events.ts';

interface Meaning {
  readonly target: EventClass | string;
  readonly when?: (event: object) => boolean;
}

const ofViewCache = (event: object): boolean => (event as CacheHit).cache === 'view';

/** Names that differ from the name of the class by more than spelling. */
const ALIASES = new Map<string, Meaning>([
  [nameKey('ViewCacheHit'), { target: CacheHit, when: ofViewCache }],
  [nameKey('ViewCacheMiss'), { target: CacheMiss, when: ofViewCache }],
  [nameKey('LimitExceeded'), { target: RateLimitExceeded }],
]);

export function resolveAlias(event: EventClass | string): Meaning {
  return (typeof event === 'string' && ALIASES.get(nameKey(event))) || { target: event };
}
