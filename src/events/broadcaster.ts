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
  /** Without it, a broadcaster gets the application's events and none of the framework's. */
  wants?(type: EventClass | string): boolean;
  close?(): MaybePromise<void>;
}
