import { join } from 'node:path';
import { CacheHit } from 'neuron-mvc';
import { expect, test } from 'vitest';
import { BROWSER, bootApp, controller, withController } from '../helpers/boot-app.ts';
import { writeFiles } from '../helpers/temp-folder.ts';

const layout = { 'views/layouts/default.eta': '<title><%= it.title %></title><%~ it.content %>' };
const development = { settings: { system: { environment: 'development' } } };

/** An application whose one route, `/` and all below it, runs `body` with `request` in scope. */
function withAction(body: string, files = {}) {
  const routes = [
    'home: { route: /, method: GET, controller: TestController@show }',
    'page: { route: "/pages/*page", method: GET, controller: TestController@show }',
  ];
  return withController(routes.join('\n'), `show(request) { ${body} }`, { ...layout, ...files });
}

const initializer = (body: string) => ({
  'app/initializers/views.js': `export default class { run(app) { ${body} } }`,
});

test('a namespaced controller renders from its folder, with links and shared values', async () => {
  const app = await bootApp({
    ...layout,
    ...initializer('app.views.share("site", "Notes")'),
    'config/routes.yaml':
      'routes:\n  user_profile: { route: "/users/{id}", method: GET, controller: Admin/UserProfileController@show }',
    'app/controllers/admin/user-profile-controller.js': controller(
      'UserProfileController',
      'show({ params }) { return this.renderHtml(201, { id: params.id }); }',
    ),
    'views/admin/user_profile/index.eta':
      '<% it.title = it.site %><%= it.id %> <%= it.urlHelper.userProfilePath({ id: 7 }) %>',
  });
  const response = await app.inject('/users/%3Cb%3E');
  expect(response.statusCode).toBe(201);
  expect(response.headers['content-type']).toBe('text/html; charset=utf-8');
  expect(response.body).toBe('<title>Notes</title>&lt;b&gt; /users/7');
});

test('a Markdown page is named by the URL, and nothing else is served', async () => {
  const app = await bootApp(
    withAction('return this.renderMarkdown(200, {}, request.params.page)', {
      'views/test/guide/café.md': '---\ntitle: Guide\n---\n# Hi',
      'views/private.md': 'secret',
      'secret.md': 'secret',
    }),
  );
  expect((await app.inject('/pages/guide/caf%C3%A9')).body).toBe(
    '<title>Guide</title><h1>Hi</h1>\n',
  );
  for (const page of ['nope', '%2Fprivate', '..%2Fprivate', '..%2F..%2Fsecret', '%2F..%2Fsecret']) {
    const response = await app.inject(`/pages/${page}`);
    expect([page, response.statusCode]).toEqual([page, 404]);
    expect(response.body).not.toContain(app.basePath);
  }
});

test('a broken template shows its line in development, and nothing in production', async () => {
  const files = withAction('return this.renderHtml(200)', {
    'views/test/index.eta': 'fine\n<%= it.author.nickname %>',
  });
  const hidden = await (await bootApp(files)).inject({ url: '/', headers: BROWSER });
  expect(hidden.statusCode).toBe(500);
  expect(hidden.body).not.toMatch(/index\.eta|nickname/);

  const app = await bootApp(files, development);
  const shown = await app.inject({ url: '/', headers: BROWSER });
  expect(shown.body).toContain('index.eta:2');
  expect(shown.body).toContain('it.author.nickname');
  writeFiles(join(app.basePath, 'views'), { 'test/index.eta': 'mended' });
  expect((await app.inject('/')).body).toBe('<title></title>mended');
});

test('an action answers with XML, JSON and a registered type', async () => {
  const app = await bootApp(
    withAction(
      'return this.renderAs(request.params.page, 200, [1n])',
      initializer('app.views.registerType("csv", { contentType: "text/csv", render: String })'),
    ),
  );
  const answers = await Promise.all(['xml', 'json', 'csv'].map((as) => app.inject(`/pages/${as}`)));
  expect(answers.map(({ headers, body }) => [headers['content-type'], body])).toEqual([
    ['application/xml; charset=utf-8', expect.stringContaining('<item>1</item>')],
    ['application/json; charset=utf-8', '["1"]'],
    ['text/csv', '1'],
  ]);
});

test('the view cache is on in production, and one render can opt out', async () => {
  const app = await bootApp(
    withAction(
      'const view = this.renderHtml(200); return request.params.page ? view.cache(false) : view',
      {
        'views/test/index.eta': '<%= Math.random() %>',
      },
    ),
  );
  const hits: unknown[] = [];
  app.events.addListener(CacheHit, (event) => void hits.push(event.source?.name));
  const { body } = await app.inject('/');
  expect((await app.inject('/')).body).toBe(body);
  expect((await app.inject('/pages/fresh')).body).not.toBe(body);
  await app.viewCache.clear();
  expect((await app.inject('/')).body).not.toBe(body);
  expect(hits).toEqual(['TestController']);
});

test.each([
  ['a value of the request', '<%= it.host %>'],
  ['an absolute URL', '<%= it.urlHelper.homeUrl() %>'],
])('%s never reaches another visitor', async (_, template) => {
  const app = await bootApp(
    withAction('return this.renderHtml(200).cache(true)', {
      ...initializer('app.views.sharePerRequest("host", (request) => request.headers.host)'),
      'views/test/index.eta': template,
    }),
  );
  for (const host of ['forged.test', 'real.test']) {
    expect((await app.inject({ url: '/', headers: { host } })).body).toContain(host);
  }
});

test('a DTO is cached by its real values, though it prints them masked', async () => {
  const app = await bootApp(
    withAction(
      `globalThis.Secret ??= neuron.dto({ pin: neuron.field.string().sensitive() });
       return this.renderHtml(200, { secret: Secret.from({ pin: request.params.page }) }, 'index', null)`,
      { 'views/test/index.eta': '<%= it.secret.pin %>' },
    ),
  );
  const hits: unknown[] = [];
  app.events.addListener(CacheHit, (event) => void hits.push(event));
  for (const pin of ['1', '2', '1']) expect((await app.inject(`/pages/${pin}`)).body).toBe(pin);
  expect(hits).toHaveLength(1);
});
