import { CacheHit } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { MemoryStorage } from '../../src/cache/storage/memory-storage.ts';
import { bootApp, bootError, closeAndReadLog, withController } from '../helpers/boot-app.ts';
import { freePort } from '../helpers/machine.ts';

const ROUTES = `
view: { route: /view, controller: TestController@view }
page: { route: /page, controller: TestController@view, cache: 60 }`;

function files(cache: string) {
  return withController(ROUTES, "view() { return this.renderHtml(200, {}, 'index', null); }", {
    'config/neuron.yaml': `cache: ${cache}`,
    'views/test/index.eta': 'Hello',
  });
}

describe('the cache settings', () => {
  it.each([
    ['{}', {}, 1],
    ['{ html: false }', {}, 0],
    ['{ views: { html: no } }', {}, 0],
    ['{ views: { html: true } }', { CACHE_HTML: 'false' }, 0],
    ['{}', { NODE_ENV: 'development' }, 0],
  ])('%s with %o give %d view hits', async (cache, env, expected) => {
    const app = await bootApp(files(cache), { env });
    let hits = 0;
    app.events.addListener(CacheHit, () => void hits++);
    for (const _ of [1, 2]) expect((await app.inject('/view')).body).toBe('Hello');

    expect(hits).toBe(expected);
  });

  it.each([
    ['{ views: { htlm: true } }', 'Did you mean "html"?'],
    ['{ max_size: 100 }', '32kb or more'],
    ['{ gc_probability: 5 }', 'from 0 to 1'],
  ])('refuse %s', async (cache, message) => {
    expect(await bootError(files(cache))).toContain(message);
  });

  it.each([
    [true, 1],
    [false, 0],
  ])('with enabled: %s and Redis refused, serve and log %d lines', async (enabled, count) => {
    const app = await bootApp(
      files(`{ enabled: ${enabled}, storage: redis, redis_port: ${await freePort()} }`),
    );
    for (const url of ['/view', '/page', '/page'])
      expect((await app.inject(url)).body).toBe('Hello');

    const lines = await closeAndReadLog(app);
    expect(lines.filter(({ msg }) => msg.includes('unavailable'))).toHaveLength(count);
  });

  it("give way to the application's own storage, whose pages belong to one version", async () => {
    const cacheStorage = new MemoryStorage(1e6);
    const outcomes = [];
    for (const version of ['1.0.0', '1.0.0', '1.1.0']) {
      const app = await bootApp(files('{}'), { cacheStorage, version });
      outcomes.push((await app.inject('/page')).headers['x-cache']);
      await app.close();
    }

    expect(outcomes).toEqual(['MISS', 'HIT', 'MISS']);
  });
});
