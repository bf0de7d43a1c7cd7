import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import type {} from 'neuron-mvc/live';
import { expect, onTestFinished } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';
import { listen } from '../../helpers/raw-http.ts';
import type { Files } from '../../helpers/temp-folder.ts';

export const SOON = { timeout: 20_000, interval: 10 };
export const ROOMS = {
  'config/routes.yaml': `routes:\n  room_events: { route: '/rooms/{id}/events', live: 'room:{id}' }`,
};

/** An application with the plugin on, listening on loopback. */
export async function serveLive(live = {}, files: Files = ROOMS, { settings, setup }: any = {}) {
  const app = await bootApp(files, {
    settings: { system: { plugins: ['live'] }, ...settings, live },
    setup,
  });
  return { app, url: await listen(app) };
}

/** Reads a stream as a browser would, but does not reconnect. */
export async function openStream(url: string, headers: Record<string, string> = {}) {
  const request = get(url, { agent: false, headers: { accept: 'text/event-stream', ...headers } });
  onTestFinished(() => void request.destroy());
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const stream = {
    response,
    status: response.statusCode,
    /** The data of each event, and the name of one that has a name. */
    events: [] as any[],
    frames: 0,
    lastId: '',
    hasEnded: false,
    close: () => request.destroy(),
    receives: (...events: unknown[]) => expect.poll(() => stream.events, SOON).toEqual(events),
    ends: () => expect.poll(() => stream.hasEnded, SOON).toBe(true),
  };
  let rest = '';
  response.setEncoding('utf8').on('data', (text) => {
    const frames = (rest + text).split('\n\n');
    rest = frames.pop()!;
    for (const frame of stream.status === 200 ? frames : []) {
      const fields = Object.fromEntries(frame.split('\n').map((line) => line.split(/: (.*)/s)));
      stream.frames++;
      stream.lastId = fields.id ?? stream.lastId;
      if (fields.data) stream.events.push(fields.event ?? JSON.parse(fields.data));
    }
  });
  response
    .on('error', () => {})
    .on('close', () => {
      stream.hasEnded = true;
    });
  return stream;
}
