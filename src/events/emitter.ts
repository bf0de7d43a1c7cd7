import { EventEmitter } from 'node:events';
import { checkFunction } from '../support/errors/arguments.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { EventSink } from '../support/event-sink.ts';
import type { Logger } from '../support/logging/logger.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { Broadcaster } from './broadcaster.ts';
import { type EventClass, eventNameOf, isFrameworkEvent } from './event-name.ts';
import { InProcessBroadcaster } from './in-process-broadcaster.ts';
import { type Listener, ListenerCalls, type ListenerOptions } from './listener.ts';
import { QueuedListeners } from './queued-listeners.ts';

export interface EmitterOptions<App> {
  /** Where failures are written. By default, the console. */
  readonly log?: Logger;
  /** Handed to every listener. */
  readonly app?: App;
  /** Called when a listener or a broadcaster has failed, after the failure is logged. */
  readonly onError?: (error: unknown, event: object) => unknown;
}

export interface EmitOptions {
  /** The class or the object that the event comes from, for listeners added with `{ of }`. */
  readonly source?: object;
}

/**
 * Delivers events to listeners, in the order in which they were added. An application has one as
 * `app.events`, and `new Emitter()` works alone.
 *
 * ```ts
 * app.events.addListener(UserCreated, (event) => sendWelcome(event.email));
 * await app.events.emit(new UserCreated(user.email));
 * ```
 */
export class Emitter<App = unknown> implements EventSink {
  /** @internal */
  readonly queued = new QueuedListeners();
  readonly #options: EmitterOptions<App>;
  readonly #calls: ListenerCalls<App>;
  readonly #local = new InProcessBroadcaster((...failure) => this.#report(...failure));
  readonly #pending = new Set<Promise<unknown>>();
  #broadcasters: readonly Broadcaster[] = [this.#local];
  #wanted = new WeakMap<EventClass, boolean>();

  constructor(options: EmitterOptions<App> = {}) {
    this.#options = options;
    this.#calls = new ListenerCalls(options.app as App);
  }

  /** A listener of a class also hears its subclasses. */
  addListener<E extends object>(
    event: EventClass<E> | string,
    listener: Listener<E, App>,
    options: ListenerOptions = {},
  ): void {
    this.subscribe(event, listener, options);
  }

  /** @internal Listener files may also name the method to call. */
  subscribe(
    event: EventClass | string,
    listener: object,
    options: ListenerOptions & { method?: string },
  ): void {
    if (typeof event !== 'string' && typeof event !== 'function') {
      throw new NeuronError('E_INVALID_EVENT', 'addListener takes an event class or a name.');
    }
    if (options.of !== undefined) checkFunction(options.of, 'the class itself: { of: Post }');
    const { method, queued } = options;
    const now = this.#calls.callerOf(listener, method);
    const call = queued ? this.queued.add({ target: event, listener, method, call: now }) : now;
    this.#local.add({ ...options, target: event, listener, call });
    this.#wanted = new WeakMap();
    for (const each of this.#broadcasters) this.#tell(each, 'addListener', event, listener);
  }

  /** Whether there was such a listener. */
  removeListener<E extends object>(
    event: EventClass<E> | string,
    listener: Listener<E, App>,
  ): boolean {
    this.#wanted = new WeakMap();
    if (!this.#local.remove(event, listener)) return false;
    for (const each of this.#broadcasters) this.#tell(each, 'removeListener', event, listener);
    return true;
  }

  registerBroadcaster(broadcaster: Broadcaster): void {
    checkFunction(broadcaster?.broadcast, 'registerBroadcaster({ broadcast(event, name) {…} })');
    if (this.#broadcasters.includes(broadcaster)) return;
    this.#broadcasters = [...this.#broadcasters, broadcaster];
    this.#wanted = new WeakMap();
    for (const { target, listener } of this.#local.subscriptions) {
      this.#tell(broadcaster, 'addListener', target, listener);
    }
  }

  /** The first is the one that runs the listeners of this process. */
  getBroadcasters(): Broadcaster[] {
    return [...this.#broadcasters];
  }

  /** Whether anything would hear an event of this class, so that it is worth building. */
  wants(type: EventClass): boolean {
    let wanted = this.#wanted.get(type);
    if (wanted === undefined) {
      wanted = this.#broadcasters.some((broadcaster) => isWantedBy(broadcaster, type));
      this.#wanted.set(type, wanted);
    }
    return wanted;
  }

  /** Resolves when every listener and broadcaster has finished. Their failures never reject it. */
  emit(event: object): Promise<void>;
  emit(event: object, options: EmitOptions): Promise<void>;
  emit(name: string, data?: object, options?: EmitOptions): Promise<void>;
  emit(subject: object | string, second: object = {}, options?: EmitOptions): Promise<void> {
    if (typeof subject === 'string') return this.#send(second, subject, subject, sourceIn(options));
    if (typeof subject !== 'object' || subject === null) {
      throw new NeuronError(
        'E_INVALID_EVENT',
        'emit takes an instance, as in new UserCreated(), or a name.',
      );
    }
    const type: EventClass = Object.getPrototypeOf(subject)?.constructor ?? Object;
    return this.#send(subject, eventNameOf(type), type, sourceIn(second));
  }

  /** @internal Runs the listeners that asked for other instances' events. */
  receive(names: readonly string[], revive: (type: EventClass | undefined) => object): void {
    const subscriptions = this.#local.remote(names);
    if (subscriptions.length === 0) return;
    const classes = subscriptions.flatMap(({ target }) =>
      typeof target === 'string' ? [] : target,
    );
    const nearest = classes.find(
      (type) => !classes.some((other) => other.prototype instanceof type),
    );
    void this.#track(this.#local.run(subscriptions, revive(nearest), names[0] ?? ''));
  }

  /** Waits for the listeners that are running, and for any events that they emit. */
  async drain(): Promise<void> {
    while (this.#pending.size > 0) await Promise.allSettled(this.#pending);
  }

  /** Drains, then closes the broadcasters. Listeners of this process still hear later events. */
  async close(): Promise<void> {
    await this.drain();
    const closing = this.#broadcasters;
    this.#broadcasters = [this.#local];
    this.#wanted = new WeakMap();
    for (const broadcaster of closing) {
      try {
        await broadcaster.close?.();
      } catch (err) {
        this.#log.error({ err }, `${labelOf(broadcaster)} failed to close`);
      }
    }
    await this.drain();
  }

  get #log(): Logger {
    return this.#options.log ?? console;
  }

  #tell(
    broadcaster: Broadcaster,
    news: 'addListener' | 'removeListener',
    event: EventClass | string,
    listener: object,
  ): void {
    // One that is built on Node's EventEmitter would run the listener a second time.
    if (!broadcaster[news] || broadcaster[news] === EventEmitter.prototype[news]) return;
    const name = typeof event === 'string' ? event : eventNameOf(event);
    const tell = async () => broadcaster[news]?.(name, listener);
    void this.#track(tell().catch((error) => this.#report(error, listener, name, broadcaster)));
  }

  #send(event: object, name: string, type: EventClass | string, source?: object): Promise<void> {
    const broadcast = (broadcaster: Broadcaster): MaybePromise<unknown> =>
      broadcaster === this.#local
        ? this.#local.broadcast(event, name, type, source)
        : broadcaster.broadcast(event, name, type);
    const deliver = async (broadcaster: Broadcaster): Promise<void> => {
      try {
        if (isWantedBy(broadcaster, type)) await broadcast(broadcaster);
      } catch (error) {
        await this.#report(error, event, name, broadcaster);
      }
    };
    // Listeners go last, so that the others see the event unchanged, and before any that follow from it.
    const [local = this.#local, ...others] = this.#broadcasters;
    return this.#track(Promise.all([...others, local].map(deliver)));
  }

  async #track(work: Promise<unknown>): Promise<void> {
    this.#pending.add(work);
    await work;
    this.#pending.delete(work);
  }

  async #report(err: unknown, event: object, name: string, culprit: object): Promise<void> {
    const { onError } = this.#options;
    this.#log.error({ err }, `${labelOf(culprit)} failed on the event ${name}`);
    try {
      await onError?.(err, event);
    } catch (hookError) {
      this.#log.error({ err: hookError }, 'The error hook failed too');
    }
  }
}

function sourceIn(options: EmitOptions | undefined): object | undefined {
  const source = options?.source;
  return typeof source === 'object' ? source?.constructor : source;
}

function isWantedBy(broadcaster: Broadcaster, type: EventClass | string): boolean {
  return broadcaster.wants?.(type) ?? !isFrameworkEvent(type);
}

function labelOf(culprit: object): string {
  const name = typeof culprit === 'function' ? culprit.name : culprit.constructor?.name;
  return name && name !== 'Object' ? name : 'A listener';
}
