import { describe, expect, it } from 'vitest';
import {
  bootApp,
  bootError,
  closeAndReadLog,
  controller,
  withController,
} from '../helpers/boot-app.ts';

const SHOW = 'show() { return "ok"; }';

describe('boot', () => {
  it('lists every mistake at once, each with file and line', async () => {
    const error = await bootApp({
      'config/neuron.yaml': 'cache:\n  ttl: soon',
      'config/routes.yaml': [
        'routes:',
        '  a:',
        '    route: /a',
        '    controller: PostController@shwo',
        '  b:',
        '    route: /b',
        '    controller: PostControler@show',
        '    request: sing_up',
        '    filters: [atuh]',
        '  c:',
        '    route: /a/',
        '    controller: PostController@show',
        '    fliter: auth',
      ].join('\n'),
      'config/requests/sign_up.yaml': 'request: {}',
      'app/controllers/post.js': controller('PostController', SHOW),
      'app/filters/auth.js': 'export default () => {};',
    }).catch((error) => error);

    expect(error.code).toBe('E_BOOT');
    expect(error.problems).toHaveLength(7);
    expect(error.stack).not.toMatch(/^\s+at /m);
    for (const expected of [
      /neuron\.yaml:2:8 .*cache\.ttl/,
      /routes\.yaml:4:17 {2}route "a": PostController has no action "shwo"\. Did you mean "show"\?/,
      /routes\.yaml:7:17 .*"PostControler"\. Did you mean "PostController"\?/,
      /routes\.yaml:8:14 .*no request "sing_up"\. Did you mean "sign_up"\?/,
      /routes\.yaml:9:15 .*no filter "atuh"\. Did you mean "auth"\?/,
      /routes\.yaml:11:5 .*duplicate route GET \/a; route "a" at .*routes\.yaml:3:5/,
      /routes\.yaml:13:5 .*unknown key "fliter"\. Did you mean "filter"\?/,
    ]) {
      expect(error.message).toMatch(expected);
    }
  });

  it.each([
    [
      'a: { route: /a, method: FETCH, controller: TestController@show }',
      '"method" cannot be "FETCH"',
    ],
    ['a: { route: /a, method: [], controller: TestController@show }', 'names no method'],
    ['a: { controller: TestController@show }', 'needs a "route"'],
    ['a: { route: /a }', 'needs a "controller" or a "view"'],
    ['a: { route: /a, controller: TestController }', 'as in PostController@show'],
    ['a: { route: /a, controller: TestController@renderHtml }', 'has no action "renderHtml"'],
    ['a: { route: /a, controller: TestController@constructor }', 'has no action "constructor"'],
    ['a: { route: "/{id}/:id", controller: TestController@show }', 'two parameters named "id"'],
    ['a: { route: "/{a b}", controller: TestController@show }', 'malformed parameter'],
    ['a: { route: "/*all/more", controller: TestController@show }', 'not its last segment'],
    [
      'a: { route: /a, controller: TestController@show, filters: { auth: true } }',
      'a name or a list of names',
    ],
    ['a: { route: /a, controller: TestController@show, response: jsno }', 'Did you mean "json"?'],
    ['a: { route: /a, view: nowhere }', 'there is no view "nowhere"'],
    [
      'a: { route: /a, method: POST, controller: TestController@show, cache: 5 }',
      'only a GET route',
    ],
    ['a: { route: /a, controller: TestController@show, cache: soon }', 'number of seconds'],
    [
      'a: { route: "/{id}", controller: TestController@show, cache: { ttl: 5, tags: "p:{di}" } }',
      'names no parameter',
    ],
    ['a: { prefix: /a, fliters: [auth], routes: [] }', 'Did you mean "filters"?'],
    [
      'a: { resource: tests, only: [show], actions: { show: { fliter: auth } } }',
      'unknown key "fliter"',
    ],
    [
      'a: { route: /a, controller: TestController@show }\nfilter: auth',
      'route "filter" must be a map',
    ],
    ['- { name: a, route: /a, view: x }\n- { name: a, route: /b, view: x }', 'duplicate name'],
    ['- { route: "/{a}", view: x }\n- { route: "/:b", view: x }', 'duplicate route GET /:b'],
    ['a: { route: /posts/{id}, controller: TestController@show }', 'unquoted {id}'],
  ])('refuses %s', async (routes, expected) => {
    expect(await bootError(withController(routes, SHOW))).toContain(expected);
  });

  it('refuses a key beside routes:, which would protect nothing', async () => {
    expect(await bootError({ 'config/routes.yaml': 'routes: {}\nfilters: [auth]' })).toContain(
      'unknown key "filters"',
    );
  });

  it('names the line at which a module fails, and does not call its class missing', async () => {
    const message = await bootError({
      'config/routes.yaml': 'routes:\n  a: { route: /a, controller: PostController@show }',
      'app/controllers/post-controller.js': '\nthrow new Error("no mail host");',
    });
    expect(message).toMatch(/1 problem.*post-controller\.js:2:\d+ .*no mail host/s);
  });

  it('refuses a filter that exports no filter', async () => {
    const files = withController(
      'a: { route: /a, controller: TestController@show, filter: auth }',
      SHOW,
      { 'app/filters/auth.js': 'export default class { run() {} }' },
    );
    expect(await bootError(files)).toMatch(/default export of .*auth\.js must be a function/);
  });

  it('refuses a name that two classes have, and a relation without its column', async () => {
    const twin = controller('TwinController', SHOW);
    const files = {
      'config/routes.yaml': 'routes:\n  a: { route: /, controller: TwinController@show }',
      'app/controllers/a/twin.js': twin,
      'app/controllers/b/twin.js': twin,
    };
    expect(await bootError(files)).toMatch(
      /"TwinController" is exported by .*a.twin\.js and .*b.twin\.js/,
    );
    const model = `import { belongsTo, column, model } from 'neuron-mvc';
      export class Post extends model('posts', { id: column.id() }) { static relations = { parent: belongsTo(() => Post) }; }`;
    expect(await bootError({ 'app/models/post.js': model })).toContain('parentId');
  });

  it('only warns of an unknown setting', async () => {
    const app = await bootApp({ 'config/neuron.yaml': 'server:\n  prot: 1' });
    expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toContainEqual(
      expect.stringMatching(/neuron\.yaml:2:3 .*Did you mean "port"/),
    );
  });

  it('follows system.base_path, system.routes_path and views.path', async () => {
    const app = await bootApp({
      'config/neuron.yaml':
        'system: { base_path: site, routes_path: etc }\nviews: { path: templates }',
      'site/etc/routes.yml':
        'routes:\n  a: { route: /, controller: HomeController@show, view: hello }',
      'site/app/controllers/home.js': controller(
        'HomeController',
        'show() { return { name: "you" }; }',
      ),
      'site/templates/home/hello.eta': 'Hello, <%= it.name %>',
    });
    expect((await app.inject('/')).body).toBe('Hello, you');
    expect(await bootError({ 'config/neuron.yaml': 'system: { routes_path: etc }' })).toContain(
      'holds no routes.yaml',
    );
  });

  it('opens no database without a model, and only then asks for the adapter of a host', async () => {
    const files = { 'config/neuron.yaml': 'database: { host: db.test, port: 4000 }' };
    const note = `import { column, model } from 'neuron-mvc';\nexport class Note extends model('notes', { id: column.id() }) {}`;
    expect(await bootError({ ...files, 'app/models/note.js': note })).toContain(
      'database.adapter is not',
    );
    const app = await bootApp(files);
    expect(() => app.database).toThrow('No database is open');
  });
});
