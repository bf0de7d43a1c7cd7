import type { Application } from 'neuron-mvc';
import type { Parcel } from './packing.ts';

/** Apart from its implementation, whose types would declare `app.jobs` even while that is off. */
export interface MailQueue {
  /** As part of the open transaction, if there is one. `delay` is in seconds. */
  add(parcel: Parcel, delay?: number): Promise<void>;
  /** For tests, in which no worker runs. */
  deliverWaiting(): Promise<void>;
}

/** The queue of each application that has the plugin `jobs` on. */
export const queues = new WeakMap<Application, MailQueue>();
