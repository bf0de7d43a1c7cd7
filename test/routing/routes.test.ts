import { describe, expect, it } from 'vitest';
import { bootApp, bootError, controller, withController } from '../helpers/boot-app.ts';

const ECHO = `
  echo(request) { return { route: request.routeName, method: request.method, params: request.params }; }`;

const echoApp = (routes: string, files = {}) => bootApp(withController(routes, ECHO, files));

describe('declaring routes', () => {
  it('reads a map keyed by name, with methods in any case or as a list', async () => {
    const app = await echoApp(`
one: { route: /one, method: post, controller: TestController@echo }
404: { route: /two, method: [Put, DELETE], controller: TestController@echo }`);
    expect((await app.inject({ method: 'POST', url: '/one' })).json().route).toBe('one');
    expect((await app.inject({ method: 'PUT', url: '/two' })).json().route).toBe('404');
    expect((await app.inject({ method: 'DELETE', url: '/two' })).json().method).toBe('DELETE');
  });

  it('reads a list, in which a name is optional', async () => {
    const app = await echoApp(`
- { route: /named, name: named, controller: TestController@echo }
- { route: /plain, controller: TestController@echo }`);
    expect((await app.inject('/named')).json().route).toBe('named');
    expect((await app.inject('/plain')).json()).toEqual({ method: 'GET', params: {} });
  });

  it('takes anchors and merge keys, also from a top-level holder', async () => {
    const app = await bootApp({
      ...withController('', ECHO),
      'config/routes.yaml': `
defaults: &post { method: POST, controller: TestController@echo }
routes:
  a: { <<: *post, route: /a }
  b: { <<: *post, route: /b, method: PUT }`,
    });
    expect((await app.inject({ method: 'POST', url: '/a' })).statusCode).toBe(200);
    expect((await app.inject({ method: 'PUT', url: '/b' })).statusCode).toBe(200);
  });

  it('hands the prefix, filters and constants of nested groups down', async () => {
    const trail = (name: string) =>
      `export default (request) => ({ trail: [...(request.provided.trail ?? []), '${name}'] });`;
    const app = await bootApp(
      withController(
        `
api:
  prefix: /api/
  filters: [outer]
  inject: { version: 1, area: api }
  routes:
    - prefix: admin
      filter: inner
      routes:
        stats: { route: /stats, controller: TestController@show, filter: own, inject: { version: 2 } }`,
        'show(request) { return request.provided; }',
        {
          'app/filters/outer.js': trail('outer'),
          'app/filters/inner.js': trail('inner'),
          'app/filters/own.js': trail('own'),
        },
      ),
    );
    expect((await app.inject('/api/admin/stats')).json()).toEqual({
      version: 2,
      area: 'api',
      trail: ['outer', 'inner', 'own'],
    });
  });

  const ACTIONS = ['index', 'new', 'create', 'show', 'edit', 'update', 'destroy'];
  const REST = ACTIONS.map(
    (name) => `${name}(request) { return ['${name}', request.routeName, request.params.id]; }`,
  ).join('\n');

  it.each(['CategoryController', 'CategoriesController'])(
    'expands a resource onto %s',
    async (name) => {
      const app = await bootApp({
        'config/routes.yaml': 'routes:\n  - resource: categories',
        'app/controllers/c.js': controller(name, REST),
      });
      const call = async (method: any, url: string) => (await app.inject({ method, url })).json();
      expect(await call('GET', '/categories')).toEqual(['index', 'category_index', null]);
      expect(await call('GET', '/categories/new')).toEqual(['new', 'category_new', null]);
      expect(await call('POST', '/categories')).toEqual(['create', 'category_create', null]);
      expect(await call('GET', '/categories/7')).toEqual(['show', 'category_show', '7']);
      expect(await call('GET', '/categories/7/edit')).toEqual(['edit', 'category_edit', '7']);
      expect(await call('PUT', '/categories/7')).toEqual(['update', 'category_update', '7']);
      expect(await call('PATCH', '/categories/7')).toEqual(['update', 'category_update', '7']);
      expect(await call('DELETE', '/categories/7')).toEqual(['destroy', 'category_destroy', '7']);
    },
  );

  it('narrows a resource, and gives single actions further keys', async () => {
    const app = await bootApp({
      'config/routes.yaml': `
routes:
  posts:
    resource: admin/posts
    only: [index, show, destroy]
    except: destroy
    actions: { show: { filter: deny } }`,
      'app/controllers/admin/post.js': controller('PostController', REST),
      'app/filters/deny.js': `import { Forbidden } from 'neuron-mvc'; export default () => { throw new Forbidden(); };`,
    });
    expect(app.urlHelper.getAvailableRoutes().map(({ name }) => name)).toEqual([
      'admin_post_index',
      'admin_post_show',
    ]);
    expect((await app.inject('/admin/posts')).statusCode).toBe(200);
    expect((await app.inject('/admin/posts/1')).statusCode).toBe(403);
  });

  it('takes routes from a controller, but not again from its subclass', async () => {
    const app = await bootApp({
      'app/controllers/admin/status.js': `${controller('StatusController', `static routes = { status: { route: '/status', controller: 'echo' } }; ${ECHO}`)}
        export class ChildController extends StatusController {}`,
    });
    expect((await app.inject('/status')).json().route).toBe('status');
  });

  it('takes routes from code until boot ends', async () => {
    const app = await bootApp(withController('', ECHO), {
      setup(app) {
        app.route({ name: 'ping', route: '/ping/{word}' }, (request) => request.params.word);
        app.route({ route: '/echo', controller: 'TestController@echo' });
      },
    });
    expect((await app.inject('/ping/pong')).body).toBe('pong');
    expect((await app.inject('/echo')).statusCode).toBe(200);
    expect(() => app.route({ route: '/late' }, () => '')).toThrow(/sealed/);
  });
});

describe('matching', () => {
  const ROUTES = `
by_id:  { route: '/posts/{id}', controller: TestController@echo }
latest: { route: /posts/latest, controller: TestController@echo }
nested: { route: '/users/:user/posts/:post_id', controller: TestController@echo }
file:   { route: '/files/{name}.{type}', controller: TestController@echo }
docs:   { route: '/docs/{lang}/*rest', controller: TestController@echo }
colon:  { route: '/v1/things:batch', controller: TestController@echo }
accent: { route: /über, controller: TestController@echo }`;

  it.each([
    ['/posts/7', 'by_id', { id: '7' }],
    ['/posts/7/', 'by_id', { id: '7' }],
    ['/posts/latest', 'latest', {}],
    ['/posts/latest/?a=1', 'latest', {}],
    ['/users/1/posts/2', 'nested', { user: '1', post_id: '2' }],
    ['/files/report.pdf', 'file', { name: 'report', type: 'pdf' }],
    ['/docs/en/a/b%20c', 'docs', { lang: 'en', rest: 'a/b c' }],
    ['/v1/things:batch', 'colon', {}],
    ['/%C3%BCber', 'accent', {}],
    ['/posts/a%2Fb%2525', 'by_id', { id: 'a/b%25' }],
    [`/posts/${encodeURIComponent('李明'.repeat(400))}`, 'by_id', { id: '李明'.repeat(400) }],
  ])('routes request %#', async (url, route, params) => {
    const app = await echoApp(ROUTES);
    expect((await app.inject(url)).json()).toMatchObject({ route, params });
  });

  it('does not take an empty segment for a parameter', async () => {
    const app = await echoApp(ROUTES);
    expect((await app.inject('/posts/')).statusCode).toBe(404);
    expect((await app.inject('/users//posts/2')).statusCode).toBe(404);
  });

  it('refuses broken percent-encoding and a URL past its limit', async () => {
    const app = await echoApp(ROUTES);
    expect((await app.inject('/posts/%E0%A4%A')).json()).toMatchObject({ status: 400 });
    const long = await app.inject(`/posts/${'a'.repeat(17_000)}`);
    expect(long.json()).toMatchObject({
      status: 414,
      detail: expect.stringContaining('server.max_url_length'),
    });
  });
});

describe('methods that follow from the table', () => {
  const ROUTES = `
show:    { route: '/posts/{id}', controller: TestController@echo }
update:  { route: '/posts/{post}', method: PUT, controller: TestController@echo }
create:  { route: /posts, method: POST, controller: TestController@echo }`;
  const form = (url: string, payload: string) =>
    ({
      method: 'POST',
      url,
      payload,
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    }) as const;

  it('answers HEAD with the headers of GET', async () => {
    const app = await echoApp(ROUTES);
    const [get, head] = [
      await app.inject('/posts/1'),
      await app.inject({ method: 'HEAD', url: '/posts/1' }),
    ];
    expect(head.body).toBe('');
    expect(head.headers['content-type']).toBe(get.headers['content-type']);
  });

  it('answers OPTIONS and 405 with Allow', async () => {
    const app = await echoApp(ROUTES);
    for (const [method, status] of [
      ['OPTIONS', 204],
      ['DELETE', 405],
      ['POST', 405],
    ] as const) {
      const response = await app.inject({
        method,
        url: '/posts/1',
        payload: method === 'POST' ? {} : undefined,
      });
      expect([response.statusCode, response.headers.allow]).toEqual([
        status,
        'GET, HEAD, PUT, OPTIONS',
      ]);
    }
    expect((await app.inject('/posts')).headers.allow).toBe('POST, OPTIONS');
    expect((await app.inject({ method: 'OPTIONS', url: '/none' })).statusCode).toBe(404);
  });

  it('leaves a POST to a wider pattern where the path has only a PUT route', async () => {
    const app = await echoApp(
      `${ROUTES}\nany: { route: '/*rest', method: POST, controller: TestController@echo }`,
    );
    expect((await app.inject(form('/posts/a%20b', 'a=1'))).json()).toMatchObject({
      route: 'any',
      params: { rest: 'posts/a b' },
    });
  });

  it("lets a form's _method choose the route, with that route's parameter names", async () => {
    const app = await echoApp(ROUTES);
    expect((await app.inject(form('/posts/7', '_method=put'))).json()).toEqual({
      route: 'update',
      method: 'PUT',
      params: { post: '7' },
    });
    expect((await app.inject(form('/posts/7', '_method=DELETE'))).statusCode).toBe(405);
    expect((await app.inject(form('/posts/7', '_method=GET'))).statusCode).toBe(405);
    expect(
      (await app.inject({ method: 'POST', url: '/posts/7', payload: { _method: 'PUT' } }))
        .statusCode,
    ).toBe(405);
  });
});

describe('finding controllers', () => {
  const FILES = {
    'app/controllers/UserController.js': controller('UserController', `show() { return 'top'; }`),
    'app/controllers/Admin/user_controller.js': controller(
      'UserController',
      `show() { return 'admin'; }`,
    ),
    'app/controllers/back-office/reports.js': `export default class Reports { show() { return 'reports'; } }`,
  };

  it.each([
    ['UserController', 'top'],
    ['Admin/UserController', 'admin'],
    ['App\\Controllers\\UserController', 'top'],
    ['App\\Controllers\\Admin\\UserController', 'admin'],
    ['Mvc\\UserController', 'top'],
    ['BackOffice/Reports', 'reports'],
    ['Reports', 'reports'],
  ])('resolves %s', async (name, body) => {
    const app = await bootApp({
      ...FILES,
      'config/routes.yaml': `routes:\n  a:\n    route: /\n    controller: ${name}@show`,
    });
    expect((await app.inject('/')).body).toBe(body);
  });

  it("never takes another folder's class for the one that is named", async () => {
    const message = await bootError({
      ...FILES,
      'config/routes.yaml': 'routes:\n  a: { route: /, controller: Staff/UserController@show }',
    });
    expect(message).toContain('exports the controller "Staff/UserController"');
  });

  it("serves Neuron's HttpCodes@code404", async () => {
    const app = await bootApp({
      'config/routes.yaml':
        'routes:\n  404:\n    route: /404\n    controller: Neuron\\Mvc\\Controllers\\HttpCodes@code404',
    });
    expect((await app.inject('/404')).statusCode).toBe(404);
  });
});
