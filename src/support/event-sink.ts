/**
 * Where lower layers send their events. Ask first, so that an event nobody hears is never built:
 *
 * ```ts
 * if (events.wants(CacheHit)) void events.emit(new CacheHit('view', key));
 * ```
 */
export interface EventSink {
  wants(type: abstract new (...args: never[]) => object): boolean;
  /** Never rejects: a listener's failure is logged by the emitter. */
  emit(event: object): Promise<void>;
}

export const NO_EVENTS: EventSink = { wants: () => false, emit: async () => {} };
