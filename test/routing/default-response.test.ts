import { expect, it } from 'vitest';
import { bootApp, bootError, closeAndReadLog, withController } from '../helpers/boot-app.ts';

const ACTIONS = `
  show() { return { title: 'Tea' }; }
  pageless() { return { secret: 1 }; }
  blank() {}
  destroy() {}
  text() { return 'plain'; }
  moved() { return this.redirect('/'); }`;
const VIEWS = {
  'views/test/show.eta': '<h1><%= it.title %></h1>',
  'views/test/blank.eta': 'Blank',
};
const route = (action: string, path = action, more = '') =>
  `{ route: /${path}, controller: TestController@${action}${more} }`;

async function answers(app: any, ...urls: string[]) {
  const responses = await Promise.all(urls.map((url) => app.inject(url)));
  return responses.map(({ statusCode, headers, body }) =>
    statusCode === 200
      ? `${/\/(\w+)/.exec(headers['content-type'])?.[1]} ${body.split('?>').at(-1).trim()}`
      : statusCode,
  );
}
const XML = expect.stringMatching(/^xml .*<title>Tea<\/title>/s);

it('answers a route that has only inject with that data', async () => {
  const routes = `- { route: /hello, inject: { msg: Hello } }
- { prefix: /v1, inject: { api: 1 }, routes: [{ route: /hello, inject: { msg: Hello } }] }`;
  expect(await answers(await bootApp(withController(routes, '')), '/hello', '/v1/hello')).toEqual([
    'json {"msg":"Hello"}',
    'json {"api":1,"msg":"Hello"}',
  ]);
});

it("does not take a group's inject for the answer of a route that forgot its controller", async () => {
  const routes = '- { inject: { key: 1 }, routes: [{ route: /a }] }';
  expect(await bootError(withController(routes, ''))).toContain('needs a "controller"');
});

it('takes the response of the nearest route, resource or group', async () => {
  const routes = `- prefix: /g
  response: xml
  routes:
    - ${route('show')}
    - ${route('show', 'own', ', response: json')}
    - ${route('show', 'view', ', view: show')}
    - ${route('text')}
    - ${route('destroy')}
    - { resource: tests, only: show, response: html }`;
  const app = await bootApp(withController(routes, ACTIONS, VIEWS));

  expect(
    await answers(app, '/g/show', '/g/own', '/g/view', '/g/text', '/g/destroy', '/g/tests/1'),
  ).toEqual([
    XML,
    'json {"title":"Tea"}',
    'html <h1>Tea</h1>',
    'plain plain',
    204,
    'html <h1>Tea</h1>',
  ]);
});

it('renders pages for the whole application, where actions that need none have none', async () => {
  const names = ['show', 'blank', 'destroy', 'moved', 'pageless'];
  const routes = `${names.map((name) => `- ${route(name)}`).join('\n')}
- { route: /hello, inject: { msg: Hello } }
- { prefix: /api, response: json, routes: [${route('show')}] }`;
  const app = await bootApp(withController(routes, ACTIONS, VIEWS), {
    settings: { views: { response: 'html' } },
  });

  expect(await answers(app, ...names.map((name) => `/${name}`), '/hello', '/api/show')).toEqual([
    'html <h1>Tea</h1>',
    'html Blank',
    204,
    302,
    500,
    'json {"msg":"Hello"}',
    'json {"title":"Tea"}',
  ]);
  expect(JSON.stringify(await closeAndReadLog(app))).toContain('test/pageless.eta does not exist');
});

it("gives the application's default to its functions, and not to those of plugins", async () => {
  const plugin = `export default { name: 'tea', setup: (app) => app.route({ route: '/plugin' }, () => ({ a: 1 })) };`;
  const app = await bootApp(
    { 'app/plugins/tea.js': plugin },
    {
      settings: { views: { response: 'xml' }, system: { plugins: ['./app/plugins/tea.js'] } },
      setup: (app) => app.route({ route: '/own' }, () => ({ title: 'Tea' })),
    },
  );
  expect(await answers(app, '/own', '/plugin')).toEqual([XML, 'json {"a":1}']);
});

it('names the line of a default that is no view type', async () => {
  const files = withController(`- ${route('show')}`, ACTIONS, {
    'config/neuron.yaml': 'views:\n  response: htlm',
  });
  expect(await bootError(files)).toMatch(/neuron\.yaml:2:\d+ .*"htlm"\. Did you mean "html"/);
});
