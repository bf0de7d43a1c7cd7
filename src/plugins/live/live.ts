import { afterCommit, NeuronError } from 'neuron-mvc';
import { messageOf } from 'neuron-mvc/plugin';
import { channelNamed, MAX_CHANNEL_LENGTH } from './channel.ts';
import type { Feed } from './feed.ts';
import type { LiveSettings } from './settings.ts';

export interface Live {
  /**
   * Sends `data`, as JSON, to the streams of a channel of the current tenant. Inside a transaction
   * it is sent after the commit.
   *
   * ```ts
   * await app.live.publish(`ticket:${ticket.id}`, { status: ticket.status });
   * ```
   */
  publish(channel: string, data?: unknown): Promise<void>;
  /** The present place among the events. Take it before reading the data that it goes with. */
  cursor(): string;
}

export function createLive(feed: Feed, { max_event_size }: LiveSettings): Live {
  return {
    async publish(name, data = null) {
      if (typeof name !== 'string' || name === '' || name.length > MAX_CHANNEL_LENGTH) {
        const message = `publish() takes the name of a channel, of 1 to ${MAX_CHANNEL_LENGTH} characters, such as "ticket:7".`;
        throw new NeuronError('E_INVALID_ARGUMENT', message);
      }
      const event = { channel: channelNamed(name), json: toJson(name, data, max_event_size) };
      await afterCommit(() => feed.publish(event));
    },
    cursor: () => feed.backlog.cursor,
  };
}

function toJson(channel: string, data: unknown, limit: number): string {
  const refuse = (reason: string): never => {
    throw new NeuronError('E_INVALID_EVENT', `The event for the channel "${channel}" ${reason}`);
  };
  let json: string | undefined;
  try {
    json = JSON.stringify(data);
  } catch (error) {
    refuse(`cannot be written as JSON: ${messageOf(error)}`);
  }
  if (json === undefined) return refuse(`cannot be written as JSON: it is a ${typeof data}.`);
  const size = Buffer.byteLength(json);
  if (size <= limit) return json;
  return refuse(`has ${size} bytes, and live.max_event_size is ${limit}. Send an id instead.`);
}
