import type { Synth } from '../dto/synth/synth.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { dehydrateEvent, reviveEvent } from './event-data.ts';
import { eventNameOf } from './event-name.ts';
import type { Subscription } from './in-process-broadcaster.ts';

/**
 * Is told of each queued listener, under a name that is the same in every process, and gives the
 * function that stores an event's data. Later it calls `run` with that data.
 */
export type ListenerQueue = (
  name: string,
  run: (data: unknown) => unknown,
) => (data: unknown) => Promise<unknown>;

type Call = Subscription['call'];
type Queued = Pick<Subscription, 'target' | 'listener' | 'method' | 'call'> & { enqueue?: Call };

/** The listeners that run later. The listener file is read before a plugin can bring a queue. */
export class QueuedListeners {
  readonly #byName = new Map<string, Queued>();
  #connect: ((name: string, queued: Queued) => void) | undefined;

  /** Gives what an emit calls in place of the listener. */
  add(subscription: Queued): Call {
    const name = nameOf(subscription);
    const queued = this.#byName.get(name) ?? subscription;
    if (queued.listener !== subscription.listener) {
      refuse(`Two queued listeners are both "${name}". Rename one.`);
    }
    if (queued === subscription) this.#connect?.(name, queued);
    this.#byName.set(name, queued);
    return (event) => (queued.enqueue ? queued.enqueue(event) : refuse(lacksQueue(name)));
  }

  useQueue(queue: ListenerQueue, synth: Synth): void {
    this.#connect = (name, queued) => {
      const { target, call } = queued;
      const type = typeof target === 'string' ? undefined : target;
      const store = queue(name, (data) => call(reviveEvent(data, type, synth)));
      queued.enqueue = (event) => store(dehydrateEvent(event, synth));
    };
    for (const [name, queued] of this.#byName) this.#connect(name, queued);
  }

  get mistakes(): string[] {
    return this.#connect ? [] : [...this.#byName.keys()].map(lacksQueue);
  }
}

/** As `SendReceipt/OrderPaid`, or `Ledger.record/OrderPaid`. */
function nameOf({ target, listener, method }: Queued): string {
  const { name } = typeof listener === 'function' ? listener : listener.constructor;
  if (!name || name === 'Object') {
    refuse('A queued listener is found again by its name. Use a class, or a function with a name.');
  }
  const event = typeof target === 'string' ? target : eventNameOf(target);
  return `${name}${method && method !== 'event' ? `.${method}` : ''}/${event.replace(/\s/g, '_')}`;
}

function lacksQueue(name: string): string {
  return `the listener ${name} is queued, but system.plugins has no plugin that runs jobs.`;
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_LISTENER', message);
}
