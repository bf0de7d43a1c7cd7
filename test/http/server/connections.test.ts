import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootApp, closeAndReadLog } from '../../helpers/boot-app.ts';

async function listening(settings = {}) {
  const app = await bootApp(
    {},
    {
      settings,
      setup(app) {
        app.route({ route: '/', method: ['GET', 'POST'] }, ({ body }) => ({ body }));
        app.route(
          { route: '/endless' },
          () =>
            new Readable({
              read() {
                this.push(Buffer.alloc(65_536));
              },
              destroy(_error, done) {
                app.registry.set('destroyed', true);
                done(null);
              },
            }),
        );
      },
    },
  );
  const url = await app.fastify.listen({ host: '127.0.0.1', port: 0 });
  const open = (text: string) => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    socket.write(text);
    return socket;
  };
  const answerTo = async (text: string) => Buffer.concat(await open(text).toArray()).toString();
  return { app, url, open, answerTo };
}

describe('connections', () => {
  it('get a 408 that names the limit when a request takes too long to arrive', async () => {
    const { answerTo } = await listening({ server: { request_timeout: 0.1 } });
    const answers = await Promise.all([
      answerTo('GET / HTTP/1.1\r\nHost: a\r\n'),
      answerTo('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{'),
    ]);
    for (const answer of answers)
      expect(answer).toMatch(/^HTTP\/1.1 408 .*server\.request_timeout/s);
  });

  it('get a 4xx for a huge URL and for what is not HTTP', async () => {
    const { answerTo } = await listening();
    expect(await answerTo(`GET /${'a'.repeat(50_000)} HTTP/1.1\r\n\r\n`)).toMatch(
      /^HTTP\/1.1 431 .*server\.max_url_length/s,
    );
    expect(await answerTo('hello\r\n\r\n')).toMatch(/^HTTP\/1.1 400 /);
  });

  it('get their answer when the client closes its side after the request', async () => {
    const { open } = await listening();
    const head = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/plain\r\nContent-Length: 2';
    const answer = Buffer.concat(await open(`${head}\r\n\r\nhi`).end().toArray()).toString();
    expect(answer).toMatch(/^HTTP\/1.1 200 .*\{"body":"hi"\}$/s);
  });

  it('get each its own answer, in order, when many requests come in one packet', async () => {
    const { answerTo } = await listening();
    const texts = Array.from({ length: 50 }, (_, index) => `text ${100 + index}`);
    const requests = texts.map((text, index) => {
      const connection = index === texts.length - 1 ? 'close' : 'keep-alive';
      const headers = `Host: a\r\nConnection: ${connection}\r\nContent-Type: text/plain`;
      return `POST / HTTP/1.1\r\n${headers}\r\nContent-Length: 8\r\n\r\n${text}`;
    });
    expect((await answerTo(requests.join(''))).match(/text \d+/g)).toEqual(texts);
  });

  it("are served while an application's test fakes the timers", async () => {
    const { answerTo } = await listening();
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const answer = await answerTo('GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
    expect(answer).toMatch(/^HTTP\/1.1 200 /);
  });

  it('see the 413 for a large body, announced or chunked', async () => {
    const { url } = await listening({ requests: { max_body_size: '1kb' } });
    const bytes = Buffer.alloc(8_000_000);
    for (const body of [bytes, Readable.from([bytes])]) {
      expect((await fetch(url, { method: 'POST', body, duplex: 'half' })).status).toBe(413);
    }
  });

  it('may be cut in mid-body or mid-response, with no error and no open stream', async () => {
    const { app, url, open } = await listening();
    open(
      'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{"a"',
    ).end();
    const download = open('GET /endless HTTP/1.1\r\nHost: a\r\n\r\n');
    download.once('data', () => download.destroy());
    await expect.poll(() => app.registry.has('destroyed'), { timeout: 10_000 }).toBe(true);
    expect((await fetch(`${url}/endless`, { method: 'HEAD' })).status).toBe(200);
    expect(await closeAndReadLog(app)).toEqual([]);
  });

  it('do not hold up a shutdown when they were opened and never used', async () => {
    const { app, url, open } = await listening();
    const silent = open('');
    await fetch(url);
    await Promise.all([app.close(), silent.toArray()]);
    expect(silent.destroyed).toBe(true);
  });
});
