import { connect } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';
import { startScript } from '../../helpers/start-script.ts';

// These plugins patch the process that loads them, so each test has its own.
const PRELUDE = `import { createRequire } from 'node:module';
  const require = createRequire('${pathToFileURL(join(projectRoot, 'package.json'))}');`;

const serve = (setup: string, before = '') =>
  startScript(
    `${PRELUDE} ${before}
    const { boot, dispatch, HttpResponse, NotFound } = await import('neuron-mvc');
    await dispatch(await boot('config', { async setup(app) {
      ${setup}
      app.route({ route: '/missing' }, () => new NotFound());
      app.route({ route: '/fails' }, async () => {
        await new Promise((resolve) => setTimeout(resolve, 10));
        console.log('the action ends');
        throw new Error('Out of tea');
      });
    } }));`,
    { env: { PORT: '0' } },
  );

it("shows @fastify/otel an action's error, in a span that lasts as long as the action", async () => {
  const server = serve(`
    const { NodeTracerProvider } = require('@opentelemetry/sdk-trace-node');
    const onEnd = ({ name, status }) => console.log('span', name.split(' ')[0], status.message);
    const provider = new NodeTracerProvider({ spanProcessors: [{ onStart() {}, onEnd }] });
    provider.register();
    const otel = new (require('@fastify/otel'))();
    otel.setTracerProvider(provider);
    await app.fastify.register(otel.plugin());`);
  expect((await fetch(`${await server.url()}/fails`)).status).toBe(500);
  await server.printed(/the action ends\nspan handler Out of tea\n.*span request Out of tea/s);
});

it("shows @sentry/node an action's error, but not a 404", async () => {
  const server = serve(
    '',
    `require('@sentry/node').init({
      dsn: 'http://key@127.0.0.1:1/1',
      transport: () => ({ send: async () => ({}), flush: async () => true }),
      beforeSend: (event) => (console.log('captured', event.exception.values[0].value), null),
    });`,
  );
  const url = await server.url();
  expect([(await fetch(`${url}/missing`)).status, (await fetch(`${url}/fails`)).status]).toEqual([
    404, 500,
  ]);
  expect((await server.printed(/captured (.*)\n/))[1]).toBe('Out of tea');
});

it('closes event streams and WebSockets on SIGTERM, runs the shutdown steps, and exits 0', async () => {
  const server = serve(`
    await app.fastify.register(require('@fastify/websocket'));
    app.fastify.get('/socket', { websocket: true }, () => {});
    app.route({ route: '/events' }, () =>
      new HttpResponse(200, new ReadableStream()).header('Content-Type', 'text/event-stream'));
    app.onShutdown(() => console.log('step'));`);
  const url = await server.url();
  const events = await fetch(`${url}/events`);
  // This client never answers the closing frame, for which ws would wait half a minute.
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.on('data', (chunk) => (received += chunk.toString('latin1')));
  const upgrade = 'Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13';
  socket.write(
    `GET /socket HTTP/1.1\r\nHost: a\r\n${upgrade}\r\nSec-WebSocket-Key: ${btoa('0123456789abcdef')}\r\n\r\n`,
  );
  await expect.poll(() => received).toContain('101 Switching');

  server.process.kill('SIGTERM');
  expect(await events.text()).toBe('');
  expect(await server.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('step') });
  expect(received).toContain('\r\n\r\n\x88');
});
