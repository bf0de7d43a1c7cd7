import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpResponse } from 'neuron-mvc';
import { expect, it, onTestFinished } from 'vitest';
import { bootApp, closeAndReadLog } from '../../helpers/boot-app.ts';
import { listen } from '../../helpers/raw-http.ts';

async function serving(actions: Record<string, any>, options: any = {}) {
  const app = await bootApp(options.files ?? {}, {
    settings: options.settings,
    setup(app) {
      options.setup?.(app);
      for (const [name, action] of Object.entries(actions)) {
        app.route({ route: `/${name}`, filters: options.filters }, action);
      }
    },
  });
  return { app, url: await listen(app) };
}

const events = (body: unknown) =>
  new HttpResponse(200, body).header('Content-Type', 'text/event-stream');
const download = (body: unknown) =>
  new HttpResponse(200, body).download('a.pdf').header('Cache-Control', 'public, max-age=86400');
const errorsOf = async (app: any) =>
  (await closeAndReadLog(app)).flatMap((line) => line.err?.message ?? []);

it('answers a stream that fails at once with a clean 500, and logs why', async () => {
  const failing = {
    objects: () => download(Readable.from([{ id: 1 }])),
    web: () => download(new ReadableStream({ start: (queue) => queue.enqueue(7) })),
    missing: () => download(createReadStream('/no/such/file')),
    foreign: () =>
      download(
        new PassThrough().destroy(Object.assign(new Error('Upstream'), { statusCode: 404 })),
      ),
    locked() {
      const stream = new ReadableStream();
      stream.getReader();
      return download(stream);
    },
  };
  const { app, url } = await serving(failing);
  for (const name of Object.keys(failing)) {
    const { status, headers } = await fetch(`${url}/${name}`);
    expect([
      name,
      status,
      headers.get('content-disposition'),
      headers.get('cache-control'),
    ]).toEqual([name, 500, null, null]);
    expect(headers.get('x-frame-options')).toBe('SAMEORIGIN');
  }
  expect(await errorsOf(app)).toEqual(
    ['type object', 'type number', 'ENOENT', 'Upstream', 'locked'].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

it('cuts a response whose stream goes wrong later, and goes on serving', async () => {
  const rows = new PassThrough({ objectMode: true });
  rows.write('first');
  const { app, url } = await serving({ rows: () => rows, empty: () => Readable.from([]) });
  const response = await fetch(`${url}/rows`);
  rows.write({ id: 2 });
  await expect(response.text()).rejects.toThrow('terminated');
  expect(await (await fetch(`${url}/empty`)).text()).toBe('');
  expect(await errorsOf(app)).toEqual([expect.stringContaining('type object')]);
});

it('closes a stream that is never sent, and outlives its error', async () => {
  const streams: Readable[] = [];
  const keep = (stream: Readable) => streams.push(stream) && stream;
  const { url } = await serving(
    {
      missing: () => keep(createReadStream('/no/such/file')),
      replaced: () => keep(new PassThrough()),
      nothing: () => new HttpResponse(204, keep(new PassThrough())),
    },
    {
      filters: ['slow'],
      files: {
        'app/filters/slow.js': `export default { async after(request) {
          await new Promise((resolve) => setTimeout(resolve, 20));
          if (request.path === '/replaced') throw new Error('No');
        } };`,
      },
    },
  );
  const statusOf = async (path: string, method = 'GET') =>
    (await fetch(url + path, { method })).status;
  expect([
    await statusOf('/missing'),
    await statusOf('/missing', 'HEAD'),
    await statusOf('/replaced'),
    await statusOf('/nothing'),
  ]).toEqual([500, 200, 500, 204]);
  await expect
    .poll(() => streams.map((stream) => stream.destroyed))
    .toEqual([true, true, true, true]);
});

it('starts an error clean when a hook fails on the response', async () => {
  const { url } = await serving(
    { report: () => download('text') },
    {
      setup: (app: any) =>
        app.fastify.addHook('onSend', async (_request: any, _reply: any, payload: any) => {
          if (payload === 'text') throw new Error('Hook');
        }),
    },
  );
  const { status, headers } = await fetch(`${url}/report`);
  expect([status, headers.get('content-disposition'), headers.get('cache-control')]).toEqual([
    500,
    null,
    null,
  ]);
});

it('closes the stream of a client that leaves before the first byte, and logs nothing', async () => {
  let stream: PassThrough | undefined;
  const { app, url } = await serving({ late: () => (stream = new PassThrough()) });
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET /late HTTP/1.1\r\nHost: a\r\n\r\n');
  await expect.poll(() => stream).toBeDefined();
  socket.destroy();
  await expect.poll(() => stream?.destroyed).toBe(true);
  expect(await errorsOf(app)).toEqual([]);
});

it('sends the headers of an idle event stream, ends it at a stop, and lets a download finish', async () => {
  const [idle, file] = [new PassThrough(), new PassThrough()];
  async function* ticks(signal: AbortSignal) {
    yield 'data: 1\n\n';
    await sleep(60_000, undefined, { signal });
  }
  const { app, url } = await serving({
    idle: () => events(idle),
    ticks: (request: any) => events(Readable.from(ticks(request.app.stopping))),
    file: () => file,
  });
  file.write('first half, ');
  const [ofIdle, ofTicks, ofFile] = await Promise.all(
    ['idle', 'ticks', 'file'].map((name) => fetch(`${url}/${name}`)),
  );
  expect(ofIdle!.headers.get('x-accel-buffering')).toBe('no');
  app.stopping.addEventListener('abort', () => idle.write('data: bye\n\n'));

  const errors = errorsOf(app);
  expect([await ofIdle!.text(), await ofTicks!.text()]).toEqual(['data: bye\n\n', 'data: 1\n\n']);
  file.end('second half');
  expect(await ofFile!.text()).toBe('first half, second half');
  expect([await errors, idle.destroyed]).toEqual([[], true]);
});

it('cuts responses that would outlast the shutdown, so that its steps run', async () => {
  let served = 0;
  const endless = () =>
    ++served &&
    new Readable({
      read() {
        this.push(Buffer.alloc(65_536));
      },
    });
  const { app, url } = await serving(
    { endless, unread: () => events(endless()), silent: () => ++served && new PassThrough() },
    { settings: { server: { shutdown_timeout: 0.5 } } },
  );
  for (const name of ['endless', 'unread', 'silent']) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    socket.write(`GET /${name} HTTP/1.1\r\nHost: a\r\n\r\n`);
    onTestFinished(() => void socket.destroy());
  }
  await expect.poll(() => served).toBe(3);
  const lines = await closeAndReadLog(app);
  expect(lines.filter((line) => line.msg.includes('cut short'))).toHaveLength(2);
});
