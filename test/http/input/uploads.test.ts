import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootApp, closeAndReadLog, withController } from '../../helpers/boot-app.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const TYPE = 'multipart/form-data; boundary=XX';

async function uploadApp(requests = {}) {
  const uploads = tempFolder();
  const files = withController(
    `
guarded: { route: /guarded, method: POST, controller: TestController@guarded, request: cover }
open: { route: /open, method: POST, controller: TestController@open }`,
    `async guarded({ dto }) { return { ...dto, bytes: (await dto.cover?.bytes())?.length }; }
    open({ body }) { if (body.crash) throw new Error('crash'); return body; }`,
    {
      'config/requests/cover.yaml':
        'request: { properties: { title: { type: string, required: true }, cover: { type: file, types: [image/png] } } }',
    },
  );
  const app = await bootApp(files, { settings: { requests } });
  vi.stubEnv('TMPDIR', uploads);
  onTestFinished(() => void vi.unstubAllEnvs());
  const post = async (url: string, payload: any, type = TYPE) =>
    (await app.inject({ method: 'POST', url, payload, headers: { 'content-type': type } })).json();
  const leftovers = () => readdirSync(uploads);
  return { app, post, leftovers };
}

function multipart(...parts: [disposition: string, content: string | Buffer][]) {
  const pieces = parts.flatMap(([disposition, content]) => [
    `--XX\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`,
    content,
    '\r\n',
  ]);
  return Buffer.concat([...pieces, '--XX--\r\n'].map((piece) => Buffer.from(piece)));
}

describe('multipart bodies', () => {
  it('give files whose type is judged by content, and remove them afterwards', async () => {
    const { post, leftovers } = await uploadApp();
    const big = Buffer.concat([PNG, Buffer.alloc(3_000_000)]);
    expect(
      await post(
        '/guarded',
        multipart(['name="title"', 'Tëst'], ['name="cover"; filename="../李.txt"', big]),
      ),
    ).toEqual({
      title: 'Tëst',
      cover: { name: '李.txt', size: big.length, type: 'image/png' },
      bytes: big.length,
    });
    expect(
      (
        await post(
          '/guarded',
          multipart(['name="title"', 'a'], ['name="cover"; filename="a.png"', '<script>']),
        )
      ).errors,
    ).toHaveProperty('cover');
    expect(
      (await post('/open', multipart(['name="crash"', '1'], ['name="f"; filename="a"', 'x'])))
        .status,
    ).toBe(500);
    await expect.poll(leftovers).toEqual([]);
  });

  it('nest as forms do, and leave out an untouched file input', async () => {
    const { post } = await uploadApp();
    const body = multipart(
      ['name="a[b][]"', '1'],
      ['name="a[b][]"', ''],
      ['name="a[f]"; filename="empty.txt"', ''],
      ['name="none"; filename=""', ''],
    );
    expect(await post('/open', body)).toEqual({
      a: { b: ['1', ''], f: expect.objectContaining({ name: 'empty.txt', size: 0 }) },
    });
  });

  it('decode each part by its charset', async () => {
    const { post } = await uploadApp();
    const latin = Buffer.from('caf\xe9', 'latin1');
    expect(
      await post(
        '/open',
        multipart(
          ['name="a"\r\nContent-Type: text/plain; charset=iso-8859-1', latin],
          ['name="b"', 'é'],
        ),
      ),
    ).toEqual({ a: 'café', b: 'é' });
    expect((await post('/open', multipart(['name="a"', latin]))).status).toBe(400);
  });

  it.each([
    [
      'max_upload_size',
      multipart(
        ['name="a"; filename="a"', 'x'.repeat(60)],
        ['name="b"; filename="b"', 'x'.repeat(60)],
      ),
      100,
    ],
    ['max_body_size', multipart(['name="a"', 'x'.repeat(200)]), 100],
    ['max_files', multipart(['name="a"; filename="a"', 'x'], ['name="b"; filename="b"', 'x']), 1],
    ['max_fields', multipart(['name="a"', 'x'], ['name="b"', 'x']), 1],
  ])('are refused past %s', async (limit, body, value) => {
    const { post, leftovers } = await uploadApp({ [limit]: value });
    expect(await post('/open', body)).toMatchObject({
      status: 413,
      detail: expect.stringContaining(`requests.${limit}`),
    });
    await expect.poll(leftovers).toEqual([]);
  });

  it('are read whole in any chunks, and never hang or fail when damaged', async () => {
    const { post, leftovers } = await uploadApp();
    const whole = multipart(
      ['name="a"', 'one\r\n--X'],
      ['name="f"; filename="f.txt"', 'file'],
      ['name="b"', ''],
    );
    const chunked = (bytes: Buffer, size: number) =>
      Readable.from(
        [...Array(Math.ceil(bytes.length / size)).keys()].map((n) =>
          bytes.subarray(n * size, (n + 1) * size),
        ),
      );
    for (let size = 1; size < 40; size++) {
      expect(await post('/open', chunked(whole, size))).toMatchObject({
        a: 'one\r\n--X',
        f: { size: 4 },
        b: '',
      });
    }
    for (let length = 1; length < whole.length - 4; length += 3) {
      expect((await post('/open', whole.subarray(0, length))).status).toBe(400);
    }
    await fc.assert(
      fc.asyncProperty(
        fc.nat(whole.length),
        fc.nat(30),
        fc.constantFrom('', '\r\n', '--XX', '\r\n--XX\r\n', '"', '\0'),
        async (at, cut, insert) => {
          const damaged = Buffer.concat([
            whole.subarray(0, at),
            Buffer.from(insert),
            whole.subarray(at + cut),
          ]);
          expect([undefined, 400]).toContain((await post('/open', damaged)).status);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
    expect((await post('/open', whole, 'multipart/form-data')).status).toBe(400);
    await expect.poll(leftovers).toEqual([]);
  });

  it('leave nothing behind when the client hangs up', async () => {
    const { app, leftovers } = await uploadApp();
    const { port } = new URL(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
    const socket = connect(Number(port), '127.0.0.1');
    socket.write(
      `POST /open HTTP/1.1\r\nHost: a\r\nContent-Type: ${TYPE}\r\nContent-Length: 9000000\r\n\r\n`,
    );
    socket.write(multipart(['name="f"; filename="f"', Buffer.alloc(200_000)]).subarray(0, 150_000));
    await expect.poll(leftovers, { timeout: 10_000 }).toHaveLength(1);
    socket.destroy();
    await expect.poll(leftovers, { timeout: 10_000 }).toEqual([]);
    expect(await closeAndReadLog(app)).toEqual([]);
  });
});
