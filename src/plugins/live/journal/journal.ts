import { randomBytes } from 'node:crypto';
import type { Channel } from '../channel.ts';

const VERSION = 1;

export interface LiveEvent {
  readonly channel: Channel;
  readonly json: string;
}

/** With neither key, an entry only gives an empty journal a first cursor. */
export interface Content {
  readonly event?: LiveEvent;
  /** Its writer failed to add an event before it. */
  readonly afterLoss?: boolean;
}

export interface Entry extends Content {
  /** One more than that of the entry before. */
  readonly number: number;
  readonly token: string;
}

/** `continues` is false when the journal no longer has the entry that was read last. */
export type Receiver = (entries: readonly Entry[], continues: boolean) => void;

/** The latest events of all channels, in one order that every process sees. */
export interface Journal {
  /** The longest that an entry of another process should go unread. */
  readonly pollMs: number;
  /** `wake` may be called when there is something new to read. */
  start(receive: Receiver, wake: () => void): void | Promise<void>;
  append(content: Content): void | Promise<void>;
  /** Gives the receiver what is new. */
  read(): void | Promise<void>;
}

export function newToken(): string {
  return randomBytes(6).toString('hex');
}

/** One line of JSON. Redis numbers its entries itself. */
export function encode(token: string, content: Content, number?: number): string {
  return JSON.stringify({ version: VERSION, token, number, ...content });
}

/** Undefined for text that is cut short or foreign. Its number is then missing, which is a gap. */
export function decode(text: string, number?: number): Entry | undefined {
  try {
    const { version, ...entry } = { number, ...JSON.parse(text) };
    const { token, event } = entry;
    const isEvent =
      !event || (typeof event.channel.name === 'string' && typeof event.json === 'string');
    const isNamed = Number.isSafeInteger(entry.number) && /^[\da-f]{12}$/.test(token);
    return version === VERSION && isNamed && isEvent ? entry : undefined;
  } catch {
    return undefined;
  }
}
