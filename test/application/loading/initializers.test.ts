import { describe, expect, it } from 'vitest';
import { bootApp, bootError, withController } from '../../helpers/boot-app.ts';

const initializer = (body: string) => `export default class Step { async run(app) { ${body} } }`;
const note = (word: string) =>
  initializer(
    `app.registry.set('order', [...(app.registry.has('order') ? app.registry.get('order') : []), '${word}']);`,
  );

describe('initializers', () => {
  it('run in the order of their file names', async () => {
    const app = await bootApp({
      'app/initializers/10-c.js': note('c'),
      'app/initializers/2-b.js': note('b'),
      'app/initializers/01-a.js': note('a'),
    });
    expect(app.registry.get('order')).toEqual(['a', 'b', 'c']);
  });

  it('add routes, listeners, view types, shared values, plugins and shutdown steps', async () => {
    const app = await bootApp(
      withController(
        'rows: { route: /rows, controller: TestController@rows, response: csv }\npage: { route: /page, view: page }',
        'rows() { return [[1, 2], [3, 4]]; }',
        {
          'views/page.eta': '<%= it.site %> at <%= it.here %>',
          'app/initializers/all.js': initializer(`
          const seen = [];
          app.registry.set('seen', seen);
          app.route({ route: '/added' }, () => 'added');
          app.events.addListener('http_404', (event) => seen.push(event.request.path));
          app.views.registerType('csv', { contentType: 'text/csv', render: (rows) => rows.join('\\n') });
          app.views.share('site', 'Blog');
          app.views.sharePerRequest('here', (request) => request.url);
          app.fastify.addHook('onSend', async (_request, reply) => { reply.header('x-plugin', 'yes'); });
          app.fastify.register(async (scope) => scope.post('/plugin', async (request) => request.body));
          app.onShutdown(() => seen.push('closed'));`),
        },
      ),
    );
    const seen = app.registry.get('seen');
    expect(await app.inject('/added')).toMatchObject({
      body: 'added',
      headers: { 'x-plugin': 'yes' },
    });
    expect(await app.inject('/rows')).toMatchObject({
      body: '1,2\n3,4',
      headers: { 'content-type': 'text/csv' },
    });
    expect((await app.inject('/page?a')).body).toBe('Blog at /page?a');
    expect((await app.inject('/page?b')).body).toBe('Blog at /page?b');
    expect(
      (await app.inject({ method: 'POST', url: '/plugin', payload: { a: 1 } })).json(),
    ).toEqual({ a: 1 });
    const broken = await app.inject({
      method: 'POST',
      url: '/plugin',
      payload: '{',
      headers: { 'content-type': 'application/json' },
    });
    expect(broken.json()).toMatchObject({ status: 400, title: 'Bad Request' });
    await app.inject('/missing');
    await app.close();
    expect(seen).toEqual(['/missing', 'closed']);
  });

  it.each([
    [
      initializer('throw new Error("no mail host");'),
      /mail\.js:1:\d+ {2}the initializer Step \(mail\) failed: no mail host/,
    ],
    [
      initializer('app.fastify.register(async () => { throw new Error("bad plugin"); });'),
      /initializer Step \(mail\) failed: bad plugin/,
    ],
    [
      initializer('app.route({ route: "/a", fliter: "auth" }, () => "");'),
      /mail\.js:1:\d+ .*unknown key "fliter"/,
    ],
    [
      'export const run = () => {};',
      /mail\.js {2}an initializer must export as its default a class/,
    ],
  ])('stop boot and are named when they fail (%#)', async (source, expected) => {
    expect(await bootError({ 'app/initializers/mail.js': source })).toMatch(expected);
  });
});

describe('health routes', () => {
  it('report liveness, and readiness by every check', async () => {
    let mailIsUp = true;
    const app = await bootApp(
      {
        'app/models/note.js': `import { model, column } from 'neuron-mvc'; export class Note extends model('notes', { id: column.id() }) {}`,
      },
      { setup: (app) => app.addReadinessCheck('mail', () => mailIsUp) },
    );
    expect((await app.inject('/up/ready')).json()).toEqual({
      status: 'ok',
      checks: { database: 'ok', mail: 'ok' },
    });
    mailIsUp = false;
    await app.database.close();
    const down = await app.inject('/up/ready');
    expect([down.statusCode, down.json().checks]).toEqual([
      503,
      { database: 'failed', mail: 'failed' },
    ]);
    expect((await app.inject('/up')).statusCode).toBe(200);
  });

  it('fail a check that never answers', async () => {
    const app = await bootApp(
      {},
      {
        settings: { health: { timeout: 0.02 } },
        setup: (app) => app.addReadinessCheck('stuck', () => new Promise(() => {})),
      },
    );
    expect((await app.inject('/up/ready')).statusCode).toBe(503);
  });

  it('can be moved, turned off, or replaced by a route', async () => {
    const statuses = async (health: any, ...urls: string[]) => {
      const app = await bootApp({}, { settings: { health } });
      return Promise.all(urls.map(async (url) => (await app.inject(url)).statusCode));
    };
    expect(
      await statuses(
        { liveness_path: '/alive', readiness_path: false },
        '/alive',
        '/up',
        '/up/ready',
      ),
    ).toEqual([200, 404, 404]);
    expect(await statuses({ enabled: false }, '/up', '/up/ready')).toEqual([404, 404]);
    const own = await bootApp({}, { setup: (app) => app.route({ route: '/up' }, () => 'mine') });
    expect((await own.inject('/up')).body).toBe('mine');
  });
});
