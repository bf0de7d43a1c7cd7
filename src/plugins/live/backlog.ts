import { type Channel, keyOf } from './channel.ts';
import type { Entry } from './journal/journal.ts';

/** Names no entry, so whoever brings it is told to reload. */
export const UNKNOWN_CURSOR = '0';

interface Kept {
  readonly cursor: string;
  readonly channelKey?: string;
  /** The event as it is sent. All streams share this one text. */
  readonly frame: string;
}

/** The latest entries of the journal, with none missing between them. */
export class Backlog {
  readonly #keep: number;
  readonly #entries = new Map<number, Kept>();
  #newest = 0;

  constructor(keep: number) {
    this.#keep = keep;
  }

  get cursor(): string {
    return this.#entries.get(this.#newest)?.cursor ?? UNKNOWN_CURSOR;
  }

  /** Gives the frame to send, or nothing if events before this entry were lost. */
  add({ number, token, event, afterLoss }: Entry): string | undefined {
    const follows = number === this.#newest + 1 && !afterLoss;
    if (!follows) this.clear();
    // A journal that was emptied uses its numbers again, but not its tokens.
    const cursor = `${number}-${token}`;
    const frame = event ? `id: ${cursor}\ndata: ${event.json}\n\n` : '';
    this.#entries.set(number, { cursor, channelKey: event && keyOf(event.channel), frame });
    // One more than `keep` stays, to recognise the cursor from just before the oldest event.
    this.#entries.delete(number - this.#keep - 1);
    this.#newest = number;
    return follows ? frame : undefined;
  }

  clear(): void {
    this.#entries.clear();
  }

  /** The frames of a channel after a cursor. Undefined if they are not all known. */
  framesAfter(cursor: string, channel: Channel): string[] | undefined {
    const start = Number.parseInt(cursor, 10);
    if (this.#entries.get(start)?.cursor !== cursor) return undefined;
    const key = keyOf(channel);
    const frames: string[] = [];
    for (let number = start + 1; number <= this.#newest; number++) {
      const kept = this.#entries.get(number);
      if (kept?.channelKey === key) frames.push(kept.frame);
    }
    return frames;
  }
}
