import type { MaybePromise } from '../support/maybe-promise.ts';
import type { EventClass } from './event-name.ts';

/**
 * Carries events somewhere.
 *
 * ```ts
 * app.events.registerBroadcaster({ broadcast: (event, name) => queue.add(name, event) });
 * ```
 */
export interface Broadcaster {
  broadcast(event: object, name: string, type: EventClass | string): MaybePromise<unknown>;
  /** Told of each listener, also of those that came before it. The emitter runs them itself. */
  addListener?(name: string, listener: object): unknown;
  removeListener?(name: string, listener: object): unknown;
  /** Without it, a broadcaster gets the application's events and none of the framework's. */
  wants?(type: EventClass | string): boolean;
  close?(): MaybePromise<void>;
}
