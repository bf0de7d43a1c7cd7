import { hash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { projectRoot } from '../helpers/machine.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { visitor } from '../helpers/visitor.ts';
import { sessionApp } from './session-app.ts';

async function signedIn(more: Parameters<typeof sessionApp>[1] = {}) {
  const redis = await startRedis();
  const settings = { session: { storage: 'redis', redis_url: redis.url, except: ['/api'] } };
  const app = await sessionApp(settings, more);
  const ada = visitor(app);
  await ada.get('/set/Ada');
  return { redis, settings, app, ada };
}

describe.skipIf(!hasRedis)('a session in Redis', () => {
  it('is shared by hosts with no secret, may be large, and expires there', async () => {
    const { redis, settings, app, ada } = await signedIn();
    await ada.get(`/set/${'a'.repeat(9000)}`);
    expect(await visitor(await sessionApp(settings), ada.cookie).text('/get')).toHaveLength(9000);
    expect(existsSync(join(app.basePath, 'storage'))).toBe(false);
    const key = await redis.command('keys', '*');
    expect(key).toMatch(/^neuron_session:[\w-]+$/);
    expect(key).not.toContain(ada.cookie!.split('=')[1]);
    expect(Number(await redis.command('ttl', key))).toBeGreaterThan(1_209_000);
  });

  it('is read only with the cookie, for a route that may use it, and is not rewritten', async () => {
    const { redis, app, ada } = await signedIn();
    await redis.command('config', 'resetstat');
    await visitor(app).get('/page');
    await ada.get('/api/get');
    expect((await ada.get('/site.css', { accept: 'text/css' })).statusCode).toBe(200);
    expect(await redis.command('info', 'commandstats')).not.toContain('cmdstat_get');
    await ada.get('/page');
    const calls = await redis.command('info', 'commandstats');
    expect(calls).toContain('cmdstat_get:calls=1,');
    expect(calls).not.toContain('cmdstat_set');
  });

  it('is not brought back by a request that was under way at sign-out', async () => {
    let proceed: (() => void) | undefined;
    const { redis, app, ada } = await signedIn({
      async slow({ session }) {
        await new Promise<void>((resolve) => {
          proceed = resolve;
        });
        session.set('late', true);
      },
    });
    const slow = visitor(app, ada.cookie).get('/slow');
    await vi.waitUntil(() => proceed, 10_000);
    await ada.get('/destroy');
    proceed!();
    expect((await slow).cookies).toEqual([]);
    expect(await redis.command('dbsize')).toBe('0');
  });

  it('is a 503 while Redis is away, and signs nobody out', { timeout: 30_000 }, async () => {
    const { redis, app, ada } = await signedIn();
    await redis.command('save');
    await redis.kill();
    for (const path of ['/get', '/destroy']) expect((await ada.get(path)).statusCode).toBe(503);
    expect((await visitor(app).get('/set/Bob')).statusCode).toBe(503);
    expect(await ada.text('/plain')).toBe('plain');
    expect(await ada.text('/page')).toBe('nobody|');
    await redis.restart();
    await expect.poll(() => ada.text('/get'), { timeout: 20_000 }).toBe('Ada');
  });

  it('opens in format 1', async () => {
    const { redis, app } = await signedIn();
    const file = join(projectRoot, 'test/fixtures/formats/session-record-v1.txt');
    const id = 'A'.repeat(43);
    const key = `neuron_session:${hash('sha256', id, 'base64url')}`;
    await redis.command('set', key, readFileSync(file, 'utf8').trim());
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-01-02') });
    onTestFinished(() => void vi.useRealTimers());
    expect(await visitor(app, `neuron_session=${id}`).text('/page')).toBe('Ada|&lt;Saved&gt;');
  });
});
