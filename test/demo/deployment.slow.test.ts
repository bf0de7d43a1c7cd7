import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createDatabase, describeEachDatabase } from '../helpers/databases.ts';
import { PASSWORD } from '../helpers/demo.ts';
import { builtDemo, spawnDemo, startDemo } from '../helpers/demo-server.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';

type Demo = Awaited<ReturnType<typeof startDemo>>;

const SEEDED = 7;
const SLOW = { timeout: 120_000 };

const total = async (demo: Demo) =>
  ((await (await demo.request('/api/posts')).json()) as { total: number }).total;
const text = async (demo: Demo, path: string, headers = {}) =>
  (await demo.request(path, { headers })).text();

describeEachDatabase('the built demo', (dialect) => {
  async function emptyDatabase() {
    const { url, drop } = await createDatabase(dialect);
    onTestFinished(drop);
    return { DATABASE_URL: url };
  }

  it('is seeded once by two instances that start together, and both write', SLOW, async () => {
    const options = { folder: builtDemo(), env: await emptyDatabase() };
    const both = await Promise.all([startDemo(options), startDemo(options)]);
    expect(await Promise.all(both.map(total))).toEqual([SEEDED, SEEDED]);

    const writer = await both[0].authorization();
    const post = { title: 'At once', body: 'Text', tags: ['new', 'newer'] };
    const write = (method: string, path: string) =>
      Promise.all(
        [...both, ...both, ...both].map(
          async (demo) => (await demo.send(method, path, post, writer)).status,
        ),
      );
    expect(await write('POST', '/api/posts')).toEqual(Array(6).fill(201));
    expect(await write('PUT', '/api/posts/8')).toEqual(Array(6).fill(200));
    for (const demo of both) await expect.poll(() => total(demo), SLOW).toBe(SEEDED + 6);
    for (const path of ['/', '/posts?tag=new', '/posts/7', '/feed.xml']) {
      expect((await both[1].request(path)).status, path).toBe(200);
    }
  });

  it(
    'recovers from a start that was killed after migrating, halfway into the seed',
    SLOW,
    async () => {
      const options = { folder: builtDemo(), env: await emptyDatabase() };
      const posts = join(options.folder, 'dist/app/seeds/_posts.js');
      const source = readFileSync(posts, 'utf8');
      const die =
        "Object.defineProperty(POSTS[3], 'body', { get: () => process.kill(process.pid, 9) });";
      writeFileSync(posts, `${source}\n${die}`);
      expect(await spawnDemo(options).ended).toBe('SIGKILL');

      writeFileSync(posts, source);
      expect(await total(await startDemo(options))).toBe(SEEDED);
    },
  );
});

describe('the built demo', SLOW, () => {
  it('keeps its posts over a restart, shows edited templates, and can begin anew', async () => {
    const first = await startDemo();
    const { folder } = first;
    const post = { title: 'Kept', body: 'Text' };
    await first.send('POST', '/api/posts', post, await first.authorization());
    expect(await text(first, '/')).toContain('Kept');
    await first.stop();

    // The address is part of a cached page's key.
    const again = { folder, env: { PORT: new URL(first.url).port } };
    writeFileSync(join(folder, 'views/home/index.eta'), 'Edited');
    const second = await startDemo(again);
    expect(await text(second, '/')).toContain('Edited');
    expect(await total(second)).toBe(SEEDED + 1);
    await second.stop();

    rmSync(join(folder, 'storage'), { recursive: true });
    expect(await total(await startDemo(again))).toBe(SEEDED);
  });

  it.skipIf(!hasRedis)(
    'shares cache, limits and sessions through Redis, with workers',
    async () => {
      const redis = await startRedis();
      const { url, drop } = await createDatabase('sqlite');
      onTestFinished(drop);
      const env: Record<string, string> = { DATABASE_URL: url, SERVER_WORKERS: '2' };
      for (const section of ['CACHE', 'SESSION', 'API_LIMIT', 'LOGIN_LIMIT', 'WRITE_LIMIT']) {
        env[`${section}_STORAGE`] = 'redis';
        env[`${section}_REDIS_URL`] = redis.url;
      }
      // Two folders, so that no file can be what they share.
      const [one, other] = await Promise.all([startDemo({ env }), startDemo({ env })]);

      const remaining = async (demo: Demo) =>
        Number((await demo.request('/api/posts/1')).headers.get('x-ratelimit-remaining'));
      expect([await remaining(one), await remaining(other)]).toEqual([599, 598]);

      const account = { name: 'traveller', email: 'traveller@example.com', password: PASSWORD };
      const signedUp = await one.send('POST', '/sign-up', account);
      const cookie = signedUp.headers.getSetCookie()[0]!.split(';')[0]!;
      expect(await text(other, '/', { cookie })).toContain('Welcome, traveller.');

      await vi.waitUntil(
        async () => (await other.request('/')).headers.get('x-cache') === 'HIT',
        SLOW,
      );
      await one.send('POST', '/posts', { title: 'From afar', body: 'Text' }, { cookie });
      await expect.poll(() => text(other, '/'), { timeout: 30_000 }).toContain('From afar');
    },
  );
});
