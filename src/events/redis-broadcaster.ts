import { randomUUID } from 'node:crypto';
import type { Synth } from '../dto/synth/synth.ts';
import { codeOf, NeuronError } from '../support/errors/neuron-error.ts';
import type { Logger } from '../support/logging/logger.ts';
import { isPlainObject } from '../support/objects.ts';
import type { RedisConnection } from '../support/redis/connections.ts';
import type { Broadcaster } from './broadcaster.ts';
import type { Emitter } from './emitter.ts';
import { dehydrateEvent, reviveEvent } from './event-data.ts';
import { type EventClass, eventNameOf, isFrameworkEvent, lineageOf } from './event-name.ts';

const VERSION = 1;

interface Message {
  readonly version: typeof VERSION;
  readonly origin: string;
  /** The name of the event's class, then those of the classes that it extends. */
  readonly names: readonly string[];
  readonly event: unknown;
}

interface Options {
  readonly connection: RedisConnection;
  readonly channel: string;
  readonly synth: Synth;
  readonly log: Logger;
}

/** Carries the application's events to other instances, at most once. */
export class RedisBroadcaster implements Broadcaster {
  readonly #options: Options;
  readonly #origin = randomUUID();
  #closed = false;

  constructor(options: Options) {
    this.#options = options;
  }

  listen(emitter: Pick<Emitter, 'receive'>): Promise<void> {
    const { connection, channel, synth, log } = this.#options;
    return connection.subscribe(channel, (text) => {
      try {
        const { origin, names, event } = readMessage(text);
        if (origin === this.#origin || this.#closed) return;
        emitter.receive(names, (type) => reviveEvent(event, type, synth));
      } catch (err) {
        log.warn({ err }, `A message on the Redis channel ${channel} was skipped`);
      }
    });
  }

  wants(type: EventClass | string): boolean {
    if (typeof type === 'string') return true;
    return !isFrameworkEvent(type) && Reflect.get(type, 'local') !== true;
  }

  async broadcast(event: object, name: string, type: EventClass | string): Promise<void> {
    const { connection, channel, synth } = this.#options;
    const names = typeof type === 'string' ? [name] : lineageOf(type).map(eventNameOf);
    const message: Message = {
      version: VERSION,
      origin: this.#origin,
      names,
      event: dehydrateEvent(event, synth),
    };
    const text = JSON.stringify(message);
    try {
      await connection.run((client) => client.publish(channel, text));
    } catch (error) {
      // The connection logs an outage once, where a line for each event would flood the log.
      if (codeOf(error) !== 'E_REDIS_UNAVAILABLE') throw error;
    }
  }

  close(): void {
    this.#closed = true;
  }
}

function readMessage(text: string): Message {
  const message: unknown = JSON.parse(text);
  const { version, names, event } = isPlainObject(message) ? message : {};
  const named = Array.isArray(names) && names.every((name) => typeof name === 'string');
  if (version === VERSION && named && event instanceof Object) return message as Message;
  throw new NeuronError('E_INVALID_EVENT', `It is not an event in format ${VERSION}.`);
}
