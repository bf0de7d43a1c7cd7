import type { Logger } from '../support/logging/logger.ts';
import type { Broadcaster } from './broadcaster.ts';
import { type EventClass, isFrameworkEvent, lineageOf } from './event-name.ts';

/** An audit trail: a line for each of the application's events, and for the framework's named ones. */
export class LogBroadcaster implements Broadcaster {
  readonly #log: Logger;
  readonly #frameworkEvents: readonly EventClass[];

  constructor(log: Logger, frameworkEvents: readonly EventClass[] = []) {
    this.#log = log;
    this.#frameworkEvents = frameworkEvents;
  }

  wants(type: EventClass | string): boolean {
    if (typeof type === 'string' || !isFrameworkEvent(type)) return true;
    return lineageOf(type).some((each) => this.#frameworkEvents.includes(each));
  }

  broadcast(event: object, name: string): void {
    this.#log.info({ event: name, data: event }, `Event ${name}`);
  }
}
