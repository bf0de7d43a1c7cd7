import { isThenable } from '../support/maybe-promise.ts';
import type { Broadcaster } from './broadcaster.ts';
import { type EventClass, eventNameOf, lineageOf, nameKey, nameKeysOf } from './event-name.ts';
import { type Alias, aliasOf } from './framework-names.ts';
import type { ListenerOptions } from './listener.ts';

export interface Subscription extends ListenerOptions {
  readonly target: EventClass | string;
  /** What `removeListener` is given to find it. */
  readonly listener: object;
  readonly method?: string;
  readonly call: (event: object) => unknown;
}

/** With its name worked out once. */
interface Entry extends Subscription {
  readonly key: string;
  readonly alias: Alias | undefined;
}

type OnFailure = (error: unknown, event: object, name: string, listener: object) => unknown;

/** Runs the listeners of this process. No other broadcaster does, so each runs once for an event. */
export class InProcessBroadcaster implements Broadcaster {
  #subscriptions: readonly Entry[] = [];
  // Names are not kept here: an application may build them from its data.
  #byClass = new WeakMap<EventClass, readonly Entry[]>();
  readonly #onFailure: OnFailure;

  constructor(onFailure: OnFailure) {
    this.#onFailure = onFailure;
  }

  get subscriptions(): readonly Subscription[] {
    return this.#subscriptions;
  }

  add(subscription: Subscription): void {
    const { target } = subscription;
    const alias = typeof target === 'string' ? aliasOf(target) : undefined;
    this.#replace([...this.#subscriptions, { ...subscription, key: keyOf(target), alias }]);
  }

  remove(target: EventClass | string, listener: object): boolean {
    const before = this.#subscriptions;
    const matches = (each: Subscription): boolean =>
      each.listener === listener && isSameTarget(each.target, target);
    this.#replace(before.filter((each) => !matches(each)));
    return this.#subscriptions.length < before.length;
  }

  wants(type: EventClass | string): boolean {
    return this.#matching(type).length > 0;
  }

  broadcast(
    event: object,
    name: string,
    type: EventClass | string,
    source?: object,
  ): Promise<void> {
    return this.run(this.#matching(type), event, name, source);
  }

  /** The subscriptions that asked for another instance's event, which is known only by its names. */
  remote(names: readonly string[]): Entry[] {
    const keys = names.map(nameKey);
    return this.#subscriptions.filter(({ remote, key }) => remote && keys.includes(key));
  }

  async run(
    subscriptions: readonly Entry[],
    event: object,
    name: string,
    source?: object,
  ): Promise<void> {
    const heard: Subscription[] = [];
    for (const subscription of subscriptions) {
      const { listener, method, call } = subscription;
      if (!accepts(subscription, event, source)) continue;
      if (heard.some((each) => each.listener === listener && each.method === method)) continue;
      heard.push(subscription);
      try {
        const result = call(event);
        // Synchronous listeners then all run before `emit` returns.
        if (isThenable(result)) await result;
      } catch (error) {
        await this.#onFailure(error, event, name, listener);
      }
    }
  }

  #matching(type: EventClass | string): readonly Entry[] {
    if (typeof type === 'string') {
      const key = nameKey(type);
      return this.#subscriptions.filter(
        (each) => typeof each.target === 'string' && each.key === key,
      );
    }
    let found = this.#byClass.get(type);
    if (!found) {
      const [classes, keys] = [lineageOf(type), nameKeysOf(type)];
      found = this.#subscriptions.filter(({ target, key, alias }) =>
        typeof target === 'string'
          ? keys.includes(key) || alias?.type === type
          : classes.includes(target),
      );
      this.#byClass.set(type, found);
    }
    return found;
  }

  #replace(subscriptions: readonly Entry[]): void {
    this.#subscriptions = subscriptions;
    this.#byClass = new WeakMap();
  }
}

function keyOf(target: EventClass | string): string {
  return nameKey(typeof target === 'string' ? target : eventNameOf(target));
}

function isSameTarget(a: EventClass | string, b: EventClass | string): boolean {
  return typeof a === 'string' || typeof b === 'string' ? keyOf(a) === keyOf(b) : a === b;
}

function accepts({ alias, of }: Entry, event: object, named: object | undefined): boolean {
  if (alias?.excludes?.(event)) return false;
  if (!of) return true;
  const source: unknown = named ?? (event as { source?: unknown }).source;
  return source === of || (typeof source === 'function' && source.prototype instanceof of);
}
