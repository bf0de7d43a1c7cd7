import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readXml } from '../helpers/demo.ts';
import { startDemo } from '../helpers/demo-server.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const BROWSER = { headers: { accept: 'text/html' } };

describe('node dist/index.js', { timeout: 90_000 }, () => {
  it('starts with no setting and no warning, keeps its files apart, and stops cleanly', async () => {
    const { url, output, folder, request, stop } = await startDemo();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(output).toEqual({ stdout: `Listening on ${url}\n`, stderr: '' });
    await request('/');

    expect(await stop()).toBe(0);
    expect(readdirSync(join(folder, 'storage'))).toContain('app.db');
    expect(readdirSync(folder).sort().join(' ')).toBe(
      'cache config dist node_modules package.json public storage views',
    );
  });

  it.each(['its own folder', 'another folder'])('serves all it has from %s', async (place) => {
    const elsewhere = tempFolder();
    const { url, folder, request } = await startDemo(
      place === 'another folder' ? { cwd: elsewhere } : {},
    );
    const read = async (path: string, type: string) => {
      const response = await request(path);
      expect([response.status, response.headers.get('content-type')]).toEqual([
        200,
        `${type}; charset=utf-8`,
      ]);
      return response.text();
    };

    expect(await read('/', 'text/html')).toContain('>Welcome to Field Notes</a>');

    const markdown = await read('/about', 'text/html');
    expect(markdown).toContain('<title>About · Field Notes</title>');
    expect(markdown).toContain('<code>views/about.md</code>');

    const json = JSON.parse(await read('/api/posts', 'application/json'));
    expect(json.collection[0]).toMatchObject({ id: 7, author: { name: 'The editors' } });

    const feed = readXml(await read('/feed.xml', 'application/atom+xml'));
    expect(feed['feed/entry/title']).toEqual(json.collection.map((post: any) => post.title));
    expect(feed['feed/entry/link@href']?.[0]).toBe(`${url}/posts/7`);

    const styles = readFileSync(join(folder, 'public/app.css'), 'utf8');
    expect(await read('/app.css', 'text/css')).toBe(styles);
    expect(await read('/openapi', 'text/html')).toContain('/api/posts');
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  it('accepts a valid POST, and refuses an invalid and an anonymous one', async () => {
    const { request, send, authorization } = await startDemo();
    const writer = await authorization();
    const post = { title: '  Over a socket ', body: 'Text', tags: ['HTTP'] };

    expect((await send('POST', '/api/posts', post)).status).toBe(401);
    const refused = await send('POST', '/api/posts', { title: 'x' }, writer);
    expect(refused.status).toBe(400);
    expect(refused.headers.get('content-type')).toContain('application/problem+json');
    expect(await refused.json()).toMatchObject({
      errors: { title: ['Title must be at least 3 characters.'], body: ['Body is required.'] },
    });

    const accepted = await send('POST', '/api/posts', post, writer);
    expect(accepted.status).toBe(201);
    const stored = await request(accepted.headers.get('location')!);
    expect(await stored.json()).toMatchObject({ title: 'Over a socket', tags: [{ name: 'http' }] });
    expect(await (await request('/api/posts')).json()).toMatchObject({ total: 8 });
  });

  it('answers the second visit from the cache, and a known version with 304', async () => {
    const { request } = await startDemo();
    const first = await request('/posts/1');
    const second = await request('/posts/1');
    expect([first, second].map(({ headers }) => headers.get('x-cache'))).toEqual(['MISS', 'HIT']);
    expect(await second.text()).toBe(await first.text());
    const headers = { 'if-none-match': second.headers.get('etag')! };
    expect((await request('/posts/1', { headers })).status).toBe(304);
  });

  it('answers 429 past the limit of the API, and still serves pages', async () => {
    const { request } = await startDemo({ env: { API_LIMIT_REQUESTS: '2' } });
    expect((await request('/api/posts')).status).toBe(200);
    expect((await request('/api/posts')).status).toBe(200);
    const refused = await request('/api/posts');
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await request('/')).status).toBe(200);
  });

  it('answers 404 and 405, and serves no file from outside public/', async () => {
    const { request } = await startDemo();
    const page = await request('/nowhere', BROWSER);
    expect(page.status).toBe(404);
    expect(await page.text()).toContain('<h1>Nothing here</h1>');
    expect(await (await request('/api/posts/999')).json()).toMatchObject({ status: 404 });
    for (const path of ['/storage/app.db', '/config/neuron.yaml', '/covers/..%2Fapp.db']) {
      expect((await request(path)).status, path).toBe(404);
    }

    const wrongMethod = await request('/about', { method: 'DELETE' });
    expect(wrongMethod.status).toBe(405);
    expect(wrongMethod.headers.get('allow')).toBe('GET, HEAD, OPTIONS');
  });
});
