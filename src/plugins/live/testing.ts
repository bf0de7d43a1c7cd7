import type { Application } from 'neuron-mvc';
import { feeds } from './feed.ts';

export interface PublishedEvent {
  readonly channel: string;
  readonly data: unknown;
  readonly tenant?: string;
}

export function recordEvents(app: Application): () => Promise<PublishedEvent[]> {
  const published: PublishedEvent[] = [];
  feeds.get(app)?.on('event', ({ channel: { name, tenant }, json }) => {
    published.push({ channel: name, data: JSON.parse(json), ...(tenant && { tenant }) });
  });
  return async () => {
    await app.events.drain();
    return [...published];
  };
}
