import { describe, expect, it, vi } from 'vitest';
import { bootApp, withController } from '../helpers/boot-app.ts';
import { freePort } from '../helpers/machine.ts';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const ROUTES = `a: { route: /a, controller: TestController@show, cache: { ttl: 600, tags: posts } }
b: { route: /b, controller: TestController@show, cache: 600 }`;

async function showsAndClears(cache: string) {
  const files = { 'config/neuron.yaml': `cache: { ${cache} }` };
  const app = await bootApp(withController(ROUTES, "show() { return 'four'; }", files));
  const neuron = (...args: string[]) => runNeuron(app.basePath, args);
  const outcome = async (path: string) => (await app.inject(path)).headers['x-cache'];
  await outcome('/a');
  await outcome('/b');
  await vi.waitFor(async () => {
    const stats = JSON.parse((await neuron('mvc:cache:stats', '-j')).stdout);
    expect(stats).toMatchObject({
      total: 2,
      valid: 2,
      totalSize: 8,
      byType: { page: { total: 2 } },
    });
  }, 30_000);
  const { stdout } = await neuron('mvc:cache:stats', '-d');
  expect(stdout).toMatch(/ttl +3600[\s\S]*Entries +all +page\nTotal +2 +2\n/);

  const unasked = await neuron('mvc:cache:clear');
  expect(unasked).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
  expect((await neuron('mvc:cache:clear', '-f', '-e')).stdout).toBe('Removed 0 entries.\n');
  expect((await neuron('mvc:cache:clear', '-f', '--tag', 'posts')).stdout).toBe(
    'Removed 1 entry.\n',
  );
  await vi.waitFor(async () => expect(await outcome('/a')).toBe('MISS'), 10_000);
  expect(await outcome('/b')).toBe('HIT');
  expect(await neuron('mvc:cache:clear', '-f', '-t', 'page')).toMatchObject({ code: 0 });
  await vi.waitFor(async () => expect(await outcome('/b')).toBe('MISS'), 10_000);
}

describe('the cache commands', { timeout: 120_000 }, () => {
  it('show and clear the files of a running application', () => showsAndClears('storage: file'));

  it.skipIf(!hasRedis)('show and clear Redis', async () => {
    const redis = await startRedis();
    await showsAndClears(`storage: redis, redis_port: ${redis.port}`).finally(() => redis.stop());
  });

  it('fail with the cause when the storage is out of reach', async () => {
    const clear = (cache: string) =>
      runNeuron(tempFolder({ 'config/neuron.yaml': `cache: { ${cache} }` }), [
        'mvc:cache:clear',
        '-f',
      ]);
    const port = await freePort();
    const away = await clear(`storage: redis, redis_port: ${port}`);
    expect(away).toMatchObject({ code: 1, stderr: expect.stringContaining(String(port)) });
    const memory = await clear('storage: memory');
    expect(memory).toMatchObject({ code: 1, stderr: expect.stringContaining('Restart them') });
  });
});
