import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Application, acrossTenants, withTenant } from 'neuron-mvc';
import { expect, it } from 'vitest';
import { contentOf } from './helpers.ts';

const MB = 2 ** 20;

/** What a folder and a bucket do alike. `boot` gives an application of `SENDING`. */
export function behavesAsAStore(boot: () => Promise<Application>) {
  const open = async (app: Application, url: string) => {
    const base = await app.fastify.listen({ host: '127.0.0.1', port: 0 }).catch(() => app.url);
    return fetch(new URL(url, base));
  };

  it('stores, replaces, reads and deletes every kind of data', async () => {
    const app = await boot();
    const kinds = ['é', Buffer.from('é'), new Blob(['é']), new Blob(['é']).stream()];
    for (const data of kinds) {
      await app.files.put('a/b.txt', '');
      expect(await contentOf(app, 'a/b.txt')).toBe('');
      await app.files.put('a/b.txt', data);
      expect(await contentOf(app, 'a/b.txt')).toBe('é');
    }
    expect(await app.files.exists('a/b.txt')).toBe(true);
    await app.files.delete('a/b.txt');
    await app.files.delete('a/b.txt');
    expect(await app.files.exists('a/b.txt')).toBe(false);
    await expect(app.files.get('a/b.txt')).rejects.toMatchObject({ code: 'E_FILE_NOT_FOUND' });
    await expect(app.files.put('a', {} as never)).rejects.toThrow('not a value of type object');
  });

  it('takes any Unicode name, and keeps alike ones apart', async () => {
    const app = await boot();
    const keys = [
      '日本語/😀.txt',
      'a b+c',
      'a b c',
      '50%',
      '50%25',
      'x%2fy',
      "q?a=1&b#c!'(*)",
      'nul.txt',
      '..\\..\\out',
      'c:/d',
      '.hidden',
      'dot.',
      '<é>',
      'я'.repeat(120),
    ];
    for (const key of keys) await app.files.put(key, key);
    for (const key of keys) {
      expect(await contentOf(app, key)).toBe(key);
      expect(await (await open(app, await app.files.url(key))).text()).toBe(key);
    }
  });

  it('leaves the old file whole when a write fails', async () => {
    const app = await boot();
    await app.files.put('kept', 'old');
    for (const size of [10, 9 * MB]) {
      const failing = async function* () {
        yield Buffer.alloc(size);
        throw new Error('The source broke.');
      };
      await expect(app.files.put('kept', failing())).rejects.toThrow('The source broke.');
    }
    await expect(app.files.put('kept', createReadStream('/no/such/file'))).rejects.toThrow(
      'ENOENT',
    );
    expect(await contentOf(app, 'kept')).toBe('old');
  });

  it('stores files at and past the size of a part', async () => {
    const app = await boot();
    for (const size of [8 * MB, 16 * MB + 1]) {
      const bytes = randomBytes(size);
      await app.files.put('large', bytes);
      expect((await buffer(await app.files.get('large'))).equals(bytes)).toBe(true);
    }
  });

  it('keeps each key to its tenant', async () => {
    const app = await boot();
    const tenants = [1, 2, 'a', 'A', '../1', '1/x'];
    await app.files.put('logo', 'shared');
    for (const id of tenants) await withTenant(id, () => app.files.put('logo', `of ${id}`));
    await withTenant(3, () => app.files.delete('logo'));
    for (const id of tenants)
      expect(await withTenant(id, () => contentOf(app, 'logo'))).toBe(`of ${id}`);
    expect(await withTenant(3, () => app.files.exists('logo'))).toBe(false);
    expect(await acrossTenants(() => contentOf(app, 'logo'))).toBe('shared');
    expect(await (await open(app, await withTenant(2, () => app.files.url('logo')))).text()).toBe(
      'of 2',
    );
    await expect(app.files.get('_neuron/tenants/1/logo')).rejects.toThrow('reserved');
  });

  it('sends ranges, and nothing to a browser that has the file', async () => {
    const app = await boot();
    await app.files.put('digits.txt', '0123456789');
    const ask = (headers = {}, method: 'GET' | 'HEAD' = 'GET') =>
      app.inject({ url: '/file?key=digits.txt', method, headers });
    const { headers } = await ask();
    expect(headers).toMatchObject({
      'content-type': 'text/plain; charset=utf-8',
      'content-length': '10',
      'accept-ranges': 'bytes',
      'cache-control': 'private, no-cache',
    });
    for (const [range, status, body, span] of [
      ['2-4', 206, '234', 'bytes 2-4/10'],
      ['8-', 206, '89', 'bytes 8-9/10'],
      ['8-99', 206, '89', 'bytes 8-9/10'],
      ['-3', 206, '789', 'bytes 7-9/10'],
      ['-30', 206, '0123456789', 'bytes 0-9/10'],
      ['4-2', 200, '0123456789', undefined],
      ['0-1,4-5', 200, '0123456789', undefined],
      ['10-', 416, expect.any(String), 'bytes */10'],
    ]) {
      const part = await ask({ range: `bytes=${range}` });
      expect([part.statusCode, part.body, part.headers['content-range']]).toEqual([
        status,
        body,
        span,
      ]);
    }
    expect((await ask({ 'if-none-match': headers.etag })).statusCode).toBe(304);
    expect(await ask({}, 'HEAD')).toMatchObject({ body: '', headers: { 'content-length': '10' } });
    const resume = { range: 'bytes=8-', 'if-range': headers.etag };
    expect((await ask(resume)).body).toBe('89');
    await app.files.put('digits.txt', 'abcdefghij');
    expect((await ask(resume)).body).toBe('abcdefghij');
    expect((await app.inject('/file?key=absent')).statusCode).toBe(404);
    expect((await app.inject('/file')).statusCode).toBe(404);
  });

  it('shows only harmless types, by route and by link', async () => {
    const app = await boot();
    for (const [key, type, how] of [
      ['a b.png', 'image/png', 'inline'],
      ['a.html', 'application/octet-stream', 'attachment'],
      ['a.js', 'application/octet-stream', 'attachment'],
      ['a.svg', 'image/svg+xml', 'attachment'],
    ] as const) {
      await app.files.put(key, '<script>1</script>');
      for (const url of [`/file?key=${key}`, await app.files.url(key)]) {
        const { headers } = await open(app, url);
        expect(headers.get('content-type')).toBe(type);
        expect(headers.get('content-disposition')).toMatch(
          new RegExp(`^${how}; filename="?${key}`),
        );
      }
    }
    const saved = await open(app, await app.files.url('a b.png', { download: 'ü.png' }));
    expect(saved.headers.get('content-disposition')).toMatch(/^attachment;.*UTF-8''%C3%BC.png$/);
  });

  it('refuses a link that was changed or has expired', async () => {
    const app = await boot();
    await app.files.put('secret', 'text');
    const url = await app.files.url('secret');
    expect((await open(app, url)).status).toBe(200);
    expect((await open(app, url.replace(/(token=v1\.|Signature=)..../, '$1abcd'))).status).toBe(
      403,
    );
    const brief = await app.files.url('secret', { expiresIn: 1 });
    await expect
      .poll(async () => (await open(app, brief)).status, { timeout: 20_000, interval: 300 })
      .toBe(403);
    await expect(app.files.url('secret', { expiresIn: 0 })).rejects.toThrow('from 1 to 604800');
    await expect(app.files.url('secret', { expires: 5 } as never)).rejects.toThrow(
      'no option "expires"',
    );
  });
}
