import { ServiceUnavailable, TooManyRequests } from 'neuron-mvc';
import { type Channel, keyOf } from '../channel.ts';
import type { Feed } from '../feed.ts';
import type { LiveSettings } from '../settings.ts';
import { EventStream } from './event-stream.ts';

const REFUSAL = { code: 'E_LIMIT_EXCEEDED', headers: { 'retry-after': '5' } } as const;

type Groups = Map<string, Set<EventStream>>;

/** The open streams of this process. */
export class Audience {
  readonly #feed: Feed;
  readonly #settings: LiveSettings;
  readonly #byChannel: Groups = new Map();
  readonly #byClient: Groups = new Map();
  #size = 0;

  constructor(feed: Feed, settings: LiveSettings) {
    this.#feed = feed;
    this.#settings = settings;
    feed.on('event', ({ channel }, frame) => {
      for (const stream of this.#byChannel.get(keyOf(channel)) ?? []) stream.send(frame);
    });
    feed.on('gap', () => {
      for (const streams of this.#byChannel.values()) for (const each of streams) each.sendReload();
    });
  }

  /** A stream of what was published after `cursor`, or without one, from now on. */
  async admit(channel: Channel, client: string, cursor: string | undefined): Promise<EventStream> {
    // The cursor may come from a process that has read further than this one.
    await this.#feed.catchUp();
    this.#demandRoom(client);

    // Nothing is awaited from here on, so no event falls between the replay and the joining.
    const { backlog } = this.#feed;
    const stream = new EventStream(backlog, this.#settings);
    const missed = cursor === undefined ? [] : backlog.framesAfter(cursor, channel);
    for (const frame of missed ?? []) stream.send(frame);
    if (missed) stream.sendCursor();
    else stream.sendReload();

    const key = keyOf(channel);
    join(this.#byChannel, key, stream);
    join(this.#byClient, client, stream);
    this.#size++;
    return stream.once('close', () => {
      leave(this.#byChannel, key, stream);
      leave(this.#byClient, client, stream);
      this.#size--;
    });
  }

  #demandRoom(client: string): void {
    const { max_streams, max_streams_per_client } = this.#settings;
    if ((this.#byClient.get(client)?.size ?? 0) >= max_streams_per_client) {
      const message = `A client may hold ${max_streams_per_client} streams (live.max_streams_per_client).`;
      throw new TooManyRequests(message, REFUSAL);
    }
    if (this.#size >= max_streams) {
      const message = `This process holds ${max_streams} streams (live.max_streams).`;
      throw new ServiceUnavailable(message, REFUSAL);
    }
  }
}

function join(groups: Groups, key: string, stream: EventStream): void {
  groups.set(key, (groups.get(key) ?? new Set<EventStream>()).add(stream));
}

function leave(groups: Groups, key: string, stream: EventStream): void {
  const group = groups.get(key);
  group?.delete(stream);
  if (group?.size === 0) groups.delete(key);
}
