import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';

/** What the server does, in order, with requests that all wait in their sockets at once. */
async function stepsFor(count: number) {
  const steps: string[] = [];
  const action = () => String(steps.push('run'));
  const app = await bootApp({}, { setup: (app) => void app.route({ route: '/' }, action) });
  app.fastify.server.prependListener('request', () => steps.push('read'));
  const { port } = new URL(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
  const sockets = Array.from({ length: count }, () => connect(Number(port), '127.0.0.1'));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });
  const askOnAll = () =>
    Promise.all(
      sockets.map((socket) => {
        socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
        return once(socket, 'data');
      }),
    );
  // Once each has been answered, the server has accepted them all.
  await askOnAll();
  await setImmediate();
  steps.length = 0;
  // The server shares this thread, so it reads none before the last is written.
  await askOnAll();
  return steps;
}

const batchOf = (size: number) => [...Array(size).fill('read'), ...Array(size).fill('run')];

describe('requests that arrive together', () => {
  it('are all read before any is run', async () => {
    expect(await stepsFor(3)).toEqual(batchOf(3));
  });

  it('are run sixteen at a time', async () => {
    expect(await stepsFor(20)).toEqual([...batchOf(16), ...batchOf(4)]);
  });
});
