import { FrameworkEvent } from './framework-events.ts';

export type EventClass<E extends object = object> = abstract new (...args: never[]) => E;

/** A class's own `static eventName`, else its name. */
export function eventNameOf(type: EventClass): string {
  return Object.hasOwn(type, 'eventName') ? String(Reflect.get(type, 'eventName')) : type.name;
}

/** One spelling for `UserCreated`, `user.created` and `App\Events\UserCreatedEvent`. */
export function nameKey(name: string): string {
  const last = name.slice(name.lastIndexOf('\\') + 1).toLowerCase();
  // Between digits a separator stays, or `order.1.23` would be `order.12.3`.
  return last.replace(/(?<!\d)[\s._:-]|[\s._:-](?!\d)/g, '').replace(/(?<=.)event$/, '');
}

/** A class and those that it extends, the nearest first. */
export function lineageOf(type: EventClass): EventClass[] {
  const parent: unknown = Object.getPrototypeOf(type);
  const inherits = typeof parent === 'function' && parent !== Function.prototype;
  return inherits ? [type, ...lineageOf(parent as EventClass)] : [type];
}

/** The names under which listeners hear the events of a class. */
export function nameKeysOf(type: EventClass): string[] {
  const names = lineageOf(type).flatMap((each) => [eventNameOf(each), each.name]);
  return [...new Set(names.filter(Boolean).map(nameKey))];
}

export function isFrameworkEvent(type: EventClass | string): boolean {
  return typeof type !== 'string' && type.prototype instanceof FrameworkEvent;
}
