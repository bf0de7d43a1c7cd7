import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { type LimitSettings, limitSection } from '../../src/config/sections/limit.ts';
import { Limiter } from '../../src/rate-limit/limiter.ts';
import { RedisConnections } from '../../src/support/redis/connections.ts';
import { defaultsOf, recordingLog, SOON } from '../cache/support/caches.ts';
import { projectRoot } from '../helpers/machine.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const DEFAULTS: LimitSettings = defaultsOf(limitSection('rate_limit'));
const NEW_YEAR = Date.UTC(2026, 0, 1);

async function open(overrides: Partial<LimitSettings>, name = 'rate_limit') {
  const { lines, log } = recordingLog();
  const redis = new RedisConnections(log);
  const limiter = await Limiter.open(
    name,
    { ...DEFAULTS, ...overrides },
    { basePath: '/', log, redis },
  );
  onTestFinished(async () => {
    await limiter.close();
    await redis.close();
  });
  const count = async (client = 'a', now?: number) => (await limiter.count(client, now))?.count;
  return { limiter, lines, count };
}

for (const storage of ['memory', 'file', 'redis'] as const) {
  describe.skipIf(storage === 'redis' && !hasRedis)(`a limit in ${storage}`, () => {
    const place = async () => ({
      storage,
      ...(storage === 'redis'
        ? { redis_url: (await startRedis()).url }
        : { file_path: tempFolder() }),
    });

    it('counts each client and each section apart', async () => {
      const settings = await place();
      const [one, two] = [await open(settings), await open(settings, 'api_limit')];
      const clients = ['a', 'a', '../b', `${'x'.repeat(100)}1`, `${'x'.repeat(100)}2`, 'a'];
      const counts = [];
      for (const client of clients) counts.push(await one.count(client));

      expect(counts).toEqual([1, 2, 1, 1, 1, 3]);
      expect(await two.count('a')).toBe(1);
    });

    it('starts anew one window after the first request', async () => {
      const { limiter, count } = await open({ ...(await place()), window: 1 });
      const before = Date.now();
      const { resetAt } = (await limiter.count('a'))!;

      expect(resetAt).toBeGreaterThanOrEqual(before + 990);
      expect(resetAt).toBeLessThanOrEqual(Date.now() + 1000);
      await sleep(resetAt - Date.now() + 20);
      expect(await count()).toBe(1);
    });
  });
}

describe('a limit in memory', () => {
  const address = (n: number) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`;

  it('keeps many clients apart', async () => {
    const { limiter } = await open({ storage: 'memory' });
    const round = () =>
      new Set(Array.from({ length: 10_000 }, (_, n) => (limiter.count(address(n)) as any).count));

    expect([round(), round()]).toEqual([new Set([1]), new Set([2])]);
  });

  it('forgets the quiet clients in a flood, and not the busy one', async () => {
    const { count } = await open({ storage: 'memory', max_clients: 100 });
    const now = Date.now();
    for (const client of ['busy', 'quiet', 'busy']) await count(client, now);
    for (let n = 1; n < 10_000; n++) await count(address(n), now + n);

    expect([await count('busy'), await count('quiet')]).toEqual([3, 1]);
  });
});

describe('a limit in files', () => {
  async function child(folder: string, requests: number) {
    const script = join(projectRoot, 'test/rate-limit/support/count-in-child.js');
    const args = [folder, JSON.stringify({ ...DEFAULTS, requests })];
    const process = fork(script, args, { cwd: projectRoot, execArgv: [] });
    onTestFinished(() => void process.kill('SIGKILL'));
    await once(process, 'message');
    return process;
  }

  it('gives each number once among three processes', async () => {
    const folder = tempFolder();
    const children = await Promise.all([1, 2, 3].map(() => child(folder, 50_000)));
    const answers = children.map((each) => once(each, 'message'));
    for (const each of children) each.send(20_000);
    const admitted = (await Promise.all(answers))
      .flatMap(([counts]) => counts)
      .filter((n) => n <= 50_000);

    expect([admitted.length, new Set(admitted).size]).toEqual([50_000, 50_000]);
  });

  it('goes on from the count of a process killed in mid-stride', async () => {
    const file_path = tempFolder();
    const doomed = await child(file_path, 1e9);
    const { count } = await open({ file_path, requests: 1e9 });
    doomed.send(5_000_000);
    await expect.poll(count, SOON).toBeGreaterThan(2000);
    doomed.kill('SIGKILL');
    await once(doomed, 'exit');

    const next = (await count())!;
    expect(next).toBeGreaterThan(2000);
    expect(await count()).toBe(next + 1);
  });

  it('keeps a window whole where it spans two periods, for a process that starts later too', async () => {
    const settings = { file_path: tempFolder(), window: 60 };
    const start = Math.ceil(Date.now() / 60_000) * 60_000 + 50_000;
    await (await open(settings)).count('a', start);
    const { limiter } = await open(settings);

    expect(await limiter.count('a', start + 59_999)).toEqual({ count: 2, resetAt: start + 60_000 });
    expect(await limiter.count('a', start + 60_000)).toEqual({
      count: 1,
      resetAt: start + 120_000,
    });
  });

  it('bounds its files in size and number, and counts the rest in memory', async () => {
    const file_path = tempFolder();
    const { count } = await open({ file_path, requests: 3, max_clients: 2 });
    for (const client of 'abcd'.repeat(10)) await count(client);

    expect(readdirSync(file_path).map((name) => statSync(join(file_path, name)).size)).toEqual([
      48, 48,
    ]);
    expect([await count('a'), await count('d')]).toEqual([4, 11]);
  });

  it('sweeps its old files, and no others', async () => {
    const file_path = tempFolder({ '.gitkeep': '', 'notes.1.limit': '' });
    await (await open({ file_path, window: 1 })).count();

    expect(readdirSync(file_path)).toHaveLength(3);
    await expect.poll(() => readdirSync(file_path), SOON).toEqual(['.gitkeep', 'notes.1.limit']);
  });

  it('starts anew when its folder is removed, and outlasts a damaged file', async () => {
    const file_path = tempFolder();
    const { count } = await open({ file_path });
    await count();
    rmSync(file_path, { recursive: true });
    expect(await count()).toBe(1);

    writeFileSync(join(file_path, readdirSync(file_path)[0]!), 'damaged');
    const later = await open({ file_path });
    expect([await later.count(), await later.count(), later.lines]).toEqual([1, 2, []]);
  });

  it('opens version 1 of its format', async () => {
    const file_path = tempFolder();
    const { limiter } = await open({ file_path, window: 60 });
    await limiter.close();
    const fixture = readFileSync(
      new URL('../fixtures/formats/limit-tally-v1.limit', import.meta.url),
    );
    writeFileSync(join(file_path, '889d42ec10b64a52c20e59108f471494.1767225720.limit'), fixture);

    expect(await limiter.count('203.0.113.9', NEW_YEAR + 65_000)).toEqual({
      count: 4,
      resetAt: NEW_YEAR + 70_000,
    });
    await limiter.close();
  });

  it('counts in the process while the folder is unusable, with one line each way', async () => {
    const file_path = join(tempFolder({ limits: 'a file' }), 'limits');
    const { count, lines } = await open({ file_path });
    expect([await count(), await count(), await count()]).toEqual([1, 2, 3]);

    rmSync(file_path);
    await expect.poll(() => count().then(() => lines.length), SOON).toBe(2);
    expect(lines).toEqual([
      expect.stringMatching(/rate_limit is unavailable: E/),
      expect.stringMatching(/available again/),
    ]);
    expect(readdirSync(file_path)).toHaveLength(1);
  });
});

describe.skipIf(!hasRedis)('a limit in Redis', () => {
  it('reads version 1 of its keys, and gives an expiry to a counter without one', async () => {
    const redis = await startRedis();
    const key = 'rate_limit_v1:rate_limit:3600:d861b7e91033ebc1c1e8e7af39290101';
    await redis.command('set', key, 7);

    expect(
      await (await open({ storage: 'redis', redis_url: redis.url })).count('203.0.113.9'),
    ).toBe(8);
    expect(Number(await redis.command('ttl', key))).toBeGreaterThan(3500);
  });

  it('counts in the process while Redis is full, and says so once', async () => {
    const redis = await startRedis(['maxmemory 1']);
    const { count, lines } = await open({ storage: 'redis', redis_url: redis.url });

    expect([await count(), await count()]).toEqual([1, 2]);
    expect(lines).toEqual([expect.stringContaining('OOM')]);
  });
});
