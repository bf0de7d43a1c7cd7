import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { limitSection } from '../../../src/config/sections/limit.ts';
import { redisKeys } from '../../../src/config/sections/redis.ts';
import { Limiter } from '../../../src/rate-limit/limiter.ts';
import { RedisConnections } from '../../../src/support/redis/connections.ts';
import { fromValue } from '../../../src/support/yaml/node.ts';
import {
  defaultsOf,
  recordingLog,
  SOON,
  served,
  storePage,
  testCache,
} from '../../cache/support/caches.ts';
import { findProgram, freePort } from '../../helpers/machine.ts';
import { hasRedis, startRedis } from '../../helpers/redis-server.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const LOSS_AND_RETURN = [
  expect.stringMatching(/is unavailable/),
  expect.stringMatching(/available again/),
];

function connections(basePath?: string) {
  const { lines, log } = recordingLog();
  const pool = new RedisConnections(log, basePath);
  onTestFinished(() => pool.close());
  return { pool, lines };
}

describe('the Redis settings', () => {
  it.each([
    ['redis_url', 'localhost:6379', 'must be a URL'],
    ['redis_url', 'redis://localhost/cache', 'must be a URL'],
    ['redis_url', 'redis://:100%@localhost', 'written as %25'],
    ['redis_cluster', 'a:1, b', 'unlike "b"'],
    ['redis_sentinels', 'a:99999', 'host:port'],
  ] as const)('refuse %s: %s', (key, value, message) => {
    expect(() => redisKeys('')[key].parse(fromValue(value))).toThrow(message);
  });
});

describe.skipIf(!hasRedis)('a Redis connection', () => {
  it('is shared by equal settings, and takes password and database from the URL', async () => {
    const redis = await startRedis(['requirepass "p@ss/007"']);
    const { pool } = connections();
    const redis_url = `redis://:p%40ss%2F007@127.0.0.1:${redis.port}/3`;
    const connection = await pool.open(redis.settings({ redis_url }), 'one');
    const same = redis.settings({
      redis_auth: 'p@ss/007',
      redis_database: 3,
      redis_prefix: 'other',
    });

    expect(await pool.open(same, 'two')).toBe(connection);
    expect(await connection.run((client) => client.client('INFO'))).toContain(' db=3 ');
  });

  it.each([
    [{ redis_auth: 'wrong-secret' }, 'WRONGPASS'],
    [{ redis_auth: 'right', redis_database: 99 }, 'out of range'],
  ])('names the cause for %o', async (settings, cause) => {
    const redis = await startRedis(['requirepass right']);
    const { pool, lines } = connections();

    expect((await pool.open(redis.settings(settings), 'test')).available).toBe(false);
    expect(lines).toEqual([expect.stringContaining(cause)]);
    expect(lines[0]).not.toContain('wrong-secret');
  });

  it('stays available after a command that Redis refuses', async () => {
    const { pool, lines } = connections();
    const connection = await pool.open((await startRedis()).settings(), 'test');

    await expect(connection.run((client) => client.call('nonsense'))).rejects.toThrow(
      'unknown command',
    );
    expect([connection.available, lines]).toEqual([true, []]);
  });

  for (const moment of ['at boot', 'in use'] as const) {
    it.each([
      ['kill', 'restart'],
      ['pause', 'resume'],
    ] as const)(`fails at once after a %s ${moment}, and recovers`, async (fail, mend) => {
      const redis = await startRedis();
      const { pool, lines } = connections();
      if (moment === 'at boot') await redis[fail]();
      const connection = await pool.open(redis.settings({ redis_timeout: 0.5 }), 'test');
      if (moment === 'in use') await redis[fail]();
      const ping = () => connection.run((client) => client.ping()).catch((error) => error.code);

      expect(new Set(await Promise.all(Array.from({ length: 50 }, ping)))).toEqual(
        new Set(['E_REDIS_UNAVAILABLE']),
      );
      expect(await Promise.race([ping(), sleep(0, 'waited')])).toBe('E_REDIS_UNAVAILABLE');
      await expect(pool.check()).rejects.toThrow(`Redis at 127.0.0.1:${redis.port} is unavailable`);
      // Long enough for a further attempt, which must add no line.
      await sleep(700);
      await redis[mend]();
      await expect.poll(ping, SOON).toBe('PONG');
      expect(lines).toEqual(LOSS_AND_RETURN);
    });
  }

  it('subscribes again after a restart', async () => {
    const redis = await startRedis();
    const { pool, lines } = connections();
    const connection = await pool.open(redis.settings(), 'test');
    const heard: string[] = [];
    await connection.subscribe('news', (message) => heard.push(message));
    await redis.command('publish', 'news', 'before');
    await expect.poll(() => heard, SOON).toEqual(['before']);

    await redis.restart();
    await expect.poll(() => redis.command('publish', 'news', 'after'), SOON).toBe('1');
    await expect.poll(() => heard, SOON).toEqual(['before', 'after']);
    await expect.poll(() => lines, SOON).toEqual(LOSS_AND_RETURN);
    await pool.close();
    await expect
      .poll(() => redis.command('info', 'clients'), SOON)
      .toContain('connected_clients:1\r');
  });

  it.skipIf(!findProgram('openssl'))('speaks TLS, and checks the certificate', async () => {
    const folder = tempFolder();
    const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], {
      stdio: 'ignore',
    });
    const port = await freePort();
    const redis = await startRedis([
      `tls-port ${port}`,
      `tls-cert-file "${cert}"`,
      `tls-key-file "${key}"`,
      'tls-auth-clients no',
    ]);
    const { pool, lines } = connections(folder);
    const open = (redis_tls_ca?: string) =>
      pool.open(redis.settings({ redis_url: `rediss://127.0.0.1:${port}`, redis_tls_ca }), 'test');

    expect([(await open('cert.pem')).available, (await open()).available]).toEqual([true, false]);
    expect(lines).toEqual([expect.stringMatching(/self.signed/)]);
    await expect(open(join(folder, 'none.pem'))).rejects.toThrow('redis_tls_ca cannot be read');
  });

  it('follows Sentinel to the new master', async () => {
    const master = await startRedis(['repl-diskless-sync-delay 0']);
    const replica = await startRedis([`replicaof 127.0.0.1 ${master.port}`]);
    await expect.poll(() => replica.command('role'), SOON).toContain('connected');
    const sentinel = await startRedis(
      [`sentinel monitor main 127.0.0.1 ${master.port} 1`],
      ['--sentinel'],
    );
    const redis_sentinels = [`127.0.0.1:${sentinel.port}`];
    const settings = sentinel.settings({ redis_sentinels, redis_sentinel_name: 'main' });
    const connection = await connections().pool.open(settings, 'test');
    const port = () => connection.run((client) => client.config('GET', 'port')).catch(() => []);

    expect(await port()).toEqual(['port', String(master.port)]);
    await expect.poll(() => sentinel.command('sentinel', 'failover', 'main'), SOON).toBe('OK');
    await expect.poll(port, SOON).toEqual(['port', String(replica.port)]);
  });

  it('carries the cache, a limit and messages on a cluster of three', async () => {
    const nodes = [];
    for (const slots of [
      [0, 5460],
      [5461, 10922],
      [10923, 16383],
    ]) {
      const bus = await freePort();
      const node = await startRedis(['cluster-enabled yes', `cluster-port ${bus}`]);
      await node.command('cluster', 'addslotsrange', ...slots);
      for (const other of nodes)
        await other.command('cluster', 'meet', '127.0.0.1', node.port, bus);
      nodes.push(node);
    }
    for (const node of nodes)
      await expect.poll(() => node.command('cluster', 'info'), SOON).toContain('cluster_state:ok');
    const redis_cluster = [`127.0.0.1:${nodes[0]!.port}`];
    const { cache: one, lines } = await testCache({ storage: 'redis', redis_cluster });
    const { cache: two } = await testCache({ storage: 'redis', redis_cluster });

    for (let n = 0; n < 30; n++) await storePage(one, `page ${n}`, [`tag ${n}`]);
    for (const node of nodes) expect(Number(await node.command('dbsize'))).toBeGreaterThan(0);
    expect(await served(two, 'page 7')).toBe('page page 7');
    await one.invalidate(['tag 7']);
    await expect.poll(() => served(two, 'page 7'), SOON).toBeUndefined();
    expect(await two.clear()).toBe(30);

    const { pool } = connections();
    const settings = {
      ...defaultsOf(limitSection('rate_limit')),
      storage: 'redis',
      on_failure: 'refuse',
      redis_cluster,
    };
    const limiter = await Limiter.open('rate_limit', settings, { basePath: '/', redis: pool });
    const tallies = await Promise.all([...'abcdefaa'].map((client) => limiter.count(client)));
    expect(tallies.map((tally) => tally?.count)).toEqual([1, 1, 1, 1, 1, 1, 2, 3]);

    const connection = await pool.open(settings, 'test');
    const heard: string[] = [];
    await connection.subscribe('news', (message) => heard.push(message));
    await connection.run((client) => client.publish('news', 'hello'));
    await expect.poll(() => heard, SOON).toEqual(['hello']);

    await nodes[2]!.kill();
    await Promise.all(Array.from({ length: 30 }, (_, n) => one.load(`page ${n}`)));
    await expect.poll(() => lines, SOON).toHaveLength(1);
    await nodes[2]!.restart();
    await expect.poll(() => lines, SOON).toEqual(LOSS_AND_RETURN);
  });
});
