import type { Synth } from '../dto/synth/synth.ts';
import { isPlainObject } from '../support/objects.ts';
import type { EventClass } from './event-name.ts';

/** A class that the synth knows travels whole; any other, as its public fields. */
export function dehydrateEvent(event: object, synth: Synth): unknown {
  try {
    return synth.dehydrate(event);
  } catch {
    return synth.dehydrate({ ...event });
  }
}

export function reviveEvent(data: unknown, type: EventClass | undefined, synth: Synth): object {
  const event = synth.hydrate(data) as object;
  return type && isPlainObject(event) ? Object.setPrototypeOf(event, type.prototype) : event;
}
