import { Readable } from 'node:stream';
import type { Backlog } from '../backlog.ts';
import type { LiveSettings } from '../settings.ts';

/** Clients come back at different times after a stop, and promptly after a recheck. */
const RETRY_MS = { least: 1000, most: 3000, afterRecheck: 100 };
/** Room for the frames that are not events. */
const SPARE_FRAMES = 16;

/** What one client is sent. It holds references to frames that all share, and never copies. */
export class EventStream extends Readable {
  readonly #backlog: Backlog;
  readonly #mostWaiting: number;
  readonly #heartbeat: NodeJS.Timeout;
  readonly #recheck: NodeJS.Timeout;
  #given = 0;
  #takenAtLastBeat = -1;
  #isOver = false;

  constructor(backlog: Backlog, { keep, heartbeat, recheck }: LiveSettings) {
    super({ objectMode: true });
    this.#backlog = backlog;
    this.#mostWaiting = keep + SPARE_FRAMES;
    this.#heartbeat = setInterval(() => this.#beat(), heartbeat * 1000).unref();
    // Streams that began together must not come back together.
    this.#recheck = setTimeout(() => this.#sendAway(), between(750, 1000) * recheck).unref();
    this.send(`retry: ${between(RETRY_MS.least, RETRY_MS.most)}\n\n`);
  }

  send(frame: string): void {
    if (this.#isOver || this.destroyed) return;
    this.#given++;
    this.push(frame);
    if (this.readableLength > this.#mostWaiting) this.destroy();
  }

  /** Moves the client's `Last-Event-ID` on, so that a quiet channel stays inside the window. */
  sendCursor(): void {
    this.send(`id: ${this.#backlog.cursor}\n\n`);
  }

  sendReload(): void {
    this.send(`event: reload\nid: ${this.#backlog.cursor}\ndata: null\n\n`);
  }

  override _read(): void {}

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#heartbeat);
    clearTimeout(this.#recheck);
    done(error);
  }

  #beat(): void {
    const taken = this.#given - this.readableLength;
    if (taken === this.#takenAtLastBeat) this.destroy();
    this.#takenAtLastBeat = taken;
    this.sendCursor();
  }

  /**
   * The client comes back through the route, with the cookies that it has by then. To run the
   * filters again here would not do: a session in a cookie ends only in the browser.
   */
  #sendAway(): void {
    this.send(`retry: ${RETRY_MS.afterRecheck}\nid: ${this.#backlog.cursor}\n\n`);
    this.#isOver = true;
    this.push(null);
  }
}

function between(least: number, most: number): number {
  return Math.round(least + Math.random() * (most - least));
}
