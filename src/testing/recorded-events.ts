import type { Broadcaster } from '../events/broadcaster.ts';
import { type EventClass, nameKey, nameKeysOf } from '../events/event-name.ts';

/** The events that the application has emitted, the framework's included. Listeners still run. */
export interface RecordedEvents {
  /** Those of a class and its subclasses, or of a name, oldest first. */
  of<E extends object>(event: EventClass<E> | string): E[];
  clear(): void;
}

export class EventRecorder implements RecordedEvents, Broadcaster {
  #recorded: { event: object; type: EventClass | string }[] = [];

  of<E extends object>(wanted: EventClass<E> | string): E[] {
    const matching = this.#recorded.filter(({ event, type }) =>
      typeof wanted === 'string'
        ? namesOf(type).includes(nameKey(wanted))
        : event instanceof wanted,
    );
    return matching.map(({ event }) => event as E);
  }

  clear(): void {
    this.#recorded = [];
  }

  wants(): boolean {
    return true;
  }

  broadcast(event: object, _name: string, type: EventClass | string): void {
    this.#recorded.push({ event, type });
  }
}

function namesOf(type: EventClass | string): string[] {
  return typeof type === 'string' ? [nameKey(type)] : nameKeysOf(type);
}
