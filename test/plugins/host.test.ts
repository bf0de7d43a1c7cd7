import { join } from 'node:path';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder, BROWSER, bootApp, bootError, withController } from '../helpers/boot-app.ts';
import { hasRedis, RedisServer } from '../helpers/redis-server.ts';
import { startNode } from '../helpers/start-node.ts';
import { withPlugins } from './plugin-files.ts';

const setup = (body: string, keys = '') =>
  withPlugins({ a: `${keys} async setup(app, host) { ${body} }` });
const CACHED = { settings: { cache: { enabled: true, storage: 'memory' } } };

describe('a plugin', () => {
  it('adds members and view values to its own application, and to no other', async () => {
    const page = withController(
      'page: { route: /, controller: TestController@show }',
      'show(request) { return this.renderHtml(200, { own: `${this.app.answer} ${request.shout}` }, "/page", null); }',
      { 'views/page.eta': '<%= it.own %> <%= it.here %>' },
    );
    const app = await bootApp({
      ...page,
      ...setup(`host.extendApp('answer', 42);
        host.extendRequest('shout', (request) => request.method + '!');
        host.viewValue('here', (request) => request.path);`),
    });
    expect((await app.inject('/')).body).toBe('42 GET! /');
    expect((await (await bootApp(page)).inject('/')).body).toBe('undefined undefined ');
  });

  it('reads a folder, and adds routes, readiness checks and shutdown steps', async () => {
    const app = await bootApp({
      ...setup(`const modules = await host.modules('reports');
        app.route({ route: '/reports' }, () => modules.map(({ name, exports }) => [name, exports.default]));
        app.addReadinessCheck('printer', () => false);
        app.onShutdown(() => app.registry.set('closed', true));`),
      'app/reports/Sales/ByMonth.js': 'export default 12;',
    });
    expect((await app.inject('/reports')).json()).toEqual([['sales/by-month', 12]]);
    expect((await app.inject('/up/ready')).json().checks).toEqual({ printer: 'failed' });
    await app.close();
    expect(app.registry.get('closed')).toBe(true);
  });

  it('has route keys, which groups and resources hand down', async () => {
    const app = await bootApp({
      ...withController(
        `plain: { route: /plain, controller: TestController@index }
group:
  prefix: /g
  level: 2
  routes:
    own: { route: /own, controller: TestController@index, level: 3 }
    things: { resource: things, controller: TestController, only: [index] }`,
        'index() {}',
      ),
      ...setup(
        "host.check((routes) => app.registry.set('levels', routes.map((each) => [each.name, each.keys.level])));",
        "routeKeys: { level: setting.integer('', { default: 1 }) },",
      ),
    });
    expect(app.registry.get('levels')).toEqual([
      ['plain', 1],
      ['own', 3],
      ['thing_index', 2],
    ]);
  });

  it('reports mistakes at their lines, and its keys exist only while it is on', async () => {
    const routes = withController(
      `a: { route: /a, controller: TestController@index, level: high }
b: { route: /b, controller: TestController@index, level: 9 }`,
      'index() {}',
    );
    const message = await bootError({
      ...routes,
      ...setup(
        `host.check((routes) => { for (const route of routes) if (route.keys.level > 5) host.problems.error(route.locate('level'), route.label + ': too high'); });`,
        "routeKeys: { level: setting.integer('') },",
      ),
    });
    expect(message).toMatch(/routes\.yaml:2:60 +route "a": "level" must be a whole number/);
    expect(message).toMatch(/routes\.yaml:3:60 +route "b": too high/);
    expect(await bootError(routes)).toContain('unknown key "level"');
  });

  it('has stages at three places, of which a cached page skips only the last', async () => {
    const app = await bootApp(
      {
        ...withController(
          'a: { route: /, controller: TestController@index, filters: [own], cache: 60 }',
          "index() { this.app.trail.push('action'); return 'page'; }",
        ),
        ...setup(`host.extendApp('trail', []);
          host.filter('own', () => void app.trail.push('filter'));
          for (const place of ['afterGuard', 'afterFilters', 'beforeFilters'])
            host.stage(place, () => (request, next) => (app.trail.push(place), next()));`),
      },
      CACHED,
    );
    await app.inject('/');
    expect((await app.inject('/')).headers['x-cache']).toBe('HIT');
    const ahead = ['beforeFilters', 'filter', 'afterFilters'];
    expect(app.trail).toEqual([...ahead, 'afterGuard', 'action', ...ahead]);
  });

  it("yields to the application's filter of the same name", async () => {
    const app = await bootApp({
      ...withController(
        'a: { route: /, controller: TestController@index, filters: [who] }',
        'index(request) { return request.provided.who; }',
        { 'app/filters/who.js': "export default () => ({ who: 'application' });" },
      ),
      ...setup("host.filter('who', () => ({ who: 'plugin' }));"),
    });
    expect((await app.inject('/')).body).toBe('application');
  });

  it.each([
    ['filters: [closed]', "host.filter('closed', () => new neuron.Forbidden());"],
    [
      'description: closed',
      "host.stage('afterFilters', ({ name }) => name === 'page' ? () => { throw new neuron.Forbidden(); } : undefined);",
    ],
  ])('guards a form that is shown again as it guards its page: %s', async (key, body) => {
    const app = await bootApp({
      ...withController(
        `page: { route: /form, controller: TestController@page, ${key} }
save: { route: /save, method: POST, controller: TestController@save, form: page }`,
        "page() { return 'secret'; } save() { throw new neuron.FieldError('a', 'No.'); }",
      ),
      ...setup(body),
    });
    const response = await app.inject({ method: 'POST', url: '/save', headers: BROWSER });
    expect(response.statusCode).toBe(403);
  });

  it('can keep a page out of the cache', async () => {
    const app = await bootApp(
      setup(`let visits = 0;
        host.extendRequest('visit', (request) => (host.markPersonal(request, 'the visit'), ++visits));
        app.route({ route: '/', cache: 60 }, (request) => String(request.visit));`),
      CACHED,
    );
    expect([(await app.inject('/')).body, (await app.inject('/')).body]).toEqual(['1', '2']);
  });

  it('adds to the OpenAPI document', async () => {
    const app = await bootApp(
      setup(`app.route({ name: 'ping', route: '/api/ping' }, () => 'pong');
        host.describeOperation((operation, route) => { operation['x-path'] = route.path; });
        host.describeApi((document) => { document.components.securitySchemes = {}; });`),
      { settings: { openapi: { enabled: true, path: '/doc.json' } } },
    );
    expect((await app.inject('/doc.json')).json()).toMatchObject({
      paths: { '/api/ping': { get: { 'x-path': '/api/ping' } } },
      components: { securitySchemes: {} },
    });
  });

  it('has its tables, settings and helpers in a test', async () => {
    const folder = appFolder(
      withPlugins({
        a: `settings: { path: setting.string('', { default: 'real' }) },
        migrations: { create: { up: (schema) => schema.createTable('neuron_a', { id: neuron.column.id() }), down() {} } },
        testing: {
          settings: (folder) => ({ path: folder }),
          helpers: (app) => ({ rows: () => app.database.kysely.selectFrom('neuron_a').selectAll().execute() }),
        }`,
      }),
    );
    const { app, rows } = await bootForTest({ config: join(folder, 'config'), env: {} });
    expect(await rows()).toEqual([]);
    expect(app.settings.get('a', 'path')).toContain('neuron-test-');
  });

  it('works while the server runs, and is waited for at a stop', async () => {
    const folder = appFolder({
      ...setup(`app.onShutdown(() => console.log('closed'));
        host.whileRunning(async () => {
          const stopping = new Promise((resolve) => app.stopping.addEventListener('abort', resolve));
          process.kill(process.pid, 'SIGTERM');
          await stopping;
          await new Promise((resolve) => setTimeout(resolve, 200));
          console.log('finished');
        });`),
      'index.js': `import { boot, dispatch } from 'neuron-mvc';
        await (await boot('config')).close();
        await dispatch(await boot('config'));`,
    });
    const { stdout, code } = await startNode(folder, ['index.js'], { SERVER_PORT: '0' }).ended;
    expect(stdout.match(/closed|finished/g)).toEqual(['closed', 'finished', 'closed']);
    expect(code).toBe(0);
  });

  it.skipIf(!hasRedis)(
    'shares a Redis connection that readiness watches',
    async ({ onTestFinished }) => {
      const redis = await RedisServer.start();
      onTestFinished(() => redis.stop());
      const app = await bootApp(
        setup(
          `const redis = await host.redis(host.settings);
        app.route({ route: '/' }, () => redis.run((client) => client.ping()));`,
          "settings: redisKeys('a:'),",
        ),
        { settings: { a: { redis_port: redis.port } } },
      );
      expect((await app.inject('/')).body).toBe('PONG');
      expect((await app.inject('/up/ready')).json().checks).toEqual({ redis: 'ok' });
    },
  );
});
