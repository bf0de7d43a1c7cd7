import { NeuronError } from '../support/errors/neuron-error.ts';
import type { EventClass } from './event-name.ts';

export type ListenerFunction<E, App> = (event: E, app: App) => unknown;

/**
 * A function, or a class or object with an `event` method. A class is constructed once, with the
 * application, when its first event comes.
 */
export type Listener<E, App = unknown> =
  | ListenerFunction<E, App>
  | { event: ListenerFunction<E, App> }
  | (new (
      app: App,
    ) => { event: ListenerFunction<E, App> });

export interface ListenerOptions {
  /** Hear only events whose source is this class, or a subclass of it. */
  readonly of?: EventClass;
  /** Also hear what other instances emit, through the Redis broadcaster. */
  readonly remote?: boolean;
  /** Run it later, as a background job. */
  readonly queued?: boolean;
}

/** Gives listeners of every kind one shape, and shares an instance among a class's events. */
export class ListenerCalls<App> {
  readonly #app: App;
  readonly #instances = new WeakMap<object, object>();

  constructor(app: App) {
    this.#app = app;
  }

  callerOf(listener: object, method = 'event'): (event: object) => unknown {
    if (typeof listener === 'function' && !isListenerClass(listener, method)) {
      return (event) => listener(event, this.#app);
    }
    if (typeof listener !== 'function' && typeof Object(listener)[method] !== 'function') {
      const message = 'A listener must be a function, or a class or object with an event() method.';
      throw new NeuronError('E_INVALID_LISTENER', message);
    }
    return (event) => {
      const target = typeof listener === 'function' ? this.#instanceOf(listener) : listener;
      const call: unknown = Reflect.get(target, method);
      if (typeof call === 'function') return call.call(target, event, this.#app);
      const message = `The listener ${target.constructor.name} has no ${method}() method.`;
      throw new NeuronError('E_INVALID_LISTENER', message);
    };
  }

  #instanceOf(type: object): object {
    const instance = this.#instances.get(type) ?? new (type as new (app: App) => object)(this.#app);
    this.#instances.set(type, instance);
    return instance;
  }
}

export function isListenerClass(listener: object, method: string): boolean {
  // Only a class has a prototype that cannot be reassigned. Its method may be an instance field.
  const prototype = Object.getOwnPropertyDescriptor(listener, 'prototype');
  return prototype?.writable === false || typeof prototype?.value?.[method] === 'function';
}
