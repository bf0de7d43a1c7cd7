import { isThenable } from '../support/maybe-promise.ts';
import type { Broadcaster } from './broadcaster.ts';
import { type EventClass, eventNameOf, lineageOf, nameKey, nameKeysOf } from './event-name.ts';
import type { ListenerOptions } from './listener.ts';

export interface Subscription extends ListenerOptions {
  readonly target: EventClass | string;
  /** What `removeListener` is given to find it. */
  readonly listener: object;
  readonly method?: string;
  /** Narrows the events that it hears. */
  readonly when?: (event: object) => boolean;
  readonly call: (event: object) => unknown;
}

type OnFailure = (error: unknown, event: object, name: string, listener: object) => unknown;

/** Runs the listeners of this process. No other broadcaster does, so each runs once for an event. */
export class InProcessBroadcaster implements Broadcaster {
  #subscriptions: readonly Subscription[] = [];
  // Names are not kept here: an application may build them from its data.
  #byClass = new WeakMap<EventClass, readonly Subscription[]>();
  readonly #onFailure: OnFailure;

  constructor(onFailure: OnFailure) {
    this.#onFailure = onFailure;
  }

  add(subscription: Subscription): void {
    this.#replace([...this.#subscriptions, subscription]);
  }

  remove(target: EventClass | string, listener: object): boolean {
    const before = this.#subscriptions;
    const key = keyOf(target);
    this.#replace(
      before.filter((each) => each.listener !== listener || keyOf(each.target) !== key),
    );
    return this.#subscriptions.length < before.length;
  }

  wants(type: EventClass | string): boolean {
    return this.#matching(type).length > 0;
  }

  broadcast(event: object, name: string, type: EventClass | string): Promise<void> {
    return this.run(this.#matching(type), event, name);
  }

  /** The subscriptions that asked for another instance's event, which is known only by its names. */
  remote(names: readonly string[]): Subscription[] {
    const keys = names.map(nameKey);
    return this.#subscriptions.filter(
      ({ remote, target }) => remote && keys.includes(keyOf(target)),
    );
  }

  async run(subscriptions: readonly Subscription[], event: object, name: string): Promise<void> {
    const heard: Subscription[] = [];
    for (const subscription of subscriptions) {
      const { listener, method, call } = subscription;
      if (!accepts(subscription, event)) continue;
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

  #matching(type: EventClass | string): readonly Subscription[] {
    if (typeof type === 'string') {
      const key = nameKey(type);
      return this.#subscriptions.filter(
        ({ target }) => typeof target === 'string' && nameKey(target) === key,
      );
    }
    let found = this.#byClass.get(type);
    if (!found) {
      const [classes, keys] = [lineageOf(type), nameKeysOf(type)];
      found = this.#subscriptions.filter(({ target }) =>
        typeof target === 'string' ? keys.includes(nameKey(target)) : classes.includes(target),
      );
      this.#byClass.set(type, found);
    }
    return found;
  }

  #replace(subscriptions: readonly Subscription[]): void {
    this.#subscriptions = subscriptions;
    this.#byClass = new WeakMap();
  }
}

function keyOf(target: EventClass | string): string {
  return nameKey(typeof target === 'string' ? target : eventNameOf(target));
}

function accepts({ of, when }: Subscription, event: object): boolean {
  if (when && !when(event)) return false;
  if (!of) return true;
  const { source } = event as { source?: unknown };
  return source === of || (typeof source === 'function' && source.prototype instanceof of);
}
