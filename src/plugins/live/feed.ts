import { EventEmitter } from 'node:events';
import type { Application } from 'neuron-mvc';
import { codeOf, Outage } from 'neuron-mvc/plugin';
import { Backlog, UNKNOWN_CURSOR } from './backlog.ts';
import type { Entry, Journal, LiveEvent } from './journal/journal.ts';

export const feeds = new WeakMap<Application, Feed>();

interface News {
  event: [event: LiveEvent, frame: string];
  /** Events may have been lost, on any channel. */
  gap: [];
}

/** This process's view of the journal. Its own events come back through it, in the order of all. */
export class Feed extends EventEmitter<News> {
  readonly backlog: Backlog;
  readonly #log: Application['log'];
  readonly #outage: Outage;
  #journal: Journal | undefined;
  #timer: NodeJS.Timeout | undefined;
  #reading: Promise<void> = Promise.resolve();
  #nextReading: Promise<void> | undefined;
  #hasUntoldLoss = false;

  constructor(keep: number, log: Application['log']) {
    super();
    this.backlog = new Backlog(keep);
    this.#log = log;
    this.#outage = new Outage(log, 'The journal of live events');
  }

  async follow(journal: Journal): Promise<void> {
    this.#journal = journal;
    const wake = (): void => void this.catchUp();
    await journal.start((entries, continues) => this.#receive(entries, continues), wake);
    await this.catchUp();
    this.#timer = setInterval(wake, journal.pollMs).unref();
  }

  /** Never rejects: what the event tells of has happened, and its caller must not do it again. */
  async publish(event: LiveEvent): Promise<void> {
    try {
      await this.#journal?.append({ event });
    } catch (err) {
      this.#hasUntoldLoss = true;
      const message = `An event for "${event.channel.name}" was not sent. Viewers will be told to reload.`;
      this.#log.error({ err }, message);
    }
    await this.catchUp();
  }

  /** Takes in all that was published before the call. Calls that wait together share one read. */
  catchUp(): Promise<void> {
    this.#nextReading ??= this.#reading.then(() => {
      this.#nextReading = undefined;
      this.#reading = this.#read();
      return this.#reading;
    });
    return this.#nextReading;
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await (this.#hasUntoldLoss ? this.catchUp() : this.#reading);
  }

  async #read(): Promise<void> {
    const journal = this.#journal;
    if (!journal) return;
    const afterLoss = this.#hasUntoldLoss;
    this.#hasUntoldLoss = false;
    try {
      if (afterLoss) await journal.append({ afterLoss });
      await journal.read();
      // Pages need a cursor before the first event, too.
      if (this.backlog.cursor === UNKNOWN_CURSOR) {
        await journal.append({});
        await journal.read();
      }
      this.#outage.end();
    } catch (error) {
      this.#hasUntoldLoss ||= afterLoss;
      // The connection to Redis logs its own outages.
      this.#outage.begin(codeOf(error) === 'E_REDIS_UNAVAILABLE' ? undefined : error);
    }
  }

  #receive(entries: readonly Entry[], continues: boolean): void {
    if (!continues) this.backlog.clear();
    let isWhole = continues;
    for (const entry of entries) {
      const frame = this.backlog.add(entry);
      if (frame === undefined) isWhole = false;
      else if (isWhole && entry.event) this.emit('event', entry.event, frame);
    }
    if (!isWhole && entries.length > 0) this.emit('gap');
  }
}
