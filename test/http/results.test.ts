import { describe, expect, it } from 'vitest';
import { bootApp, bootError, withController } from '../helpers/boot-app.ts';

const VIEWS = {
  'views/test/index.eta': 'page',
  'views/test/agent.md': '---\ncode: 007\n---\nBond',
  'views/layouts/default.eta': '<%= it.code %><%= it.content %>',
};

async function answerTo(expression: string, keys = '', files = {}) {
  const routes = `a: { route: /, controller: TestController@a, ${keys} }
post: { route: '/posts/{id}', controller: TestController@a }
café: { route: '/cafe\u0301/*rest', controller: TestController@rest }`;
  const members = `a(request) { return ${expression}; } rest(request) { return request.params.rest; }`;
  const app = await bootApp(withController(routes, members, { ...VIEWS, ...files }), {
    settings: { system: { environment: 'development' } },
  });
  return Object.assign(await app.inject('/'), { app });
}

describe('what an action returns', () => {
  it.each([
    ['neuron.html`<b>a</b>`', 'text/html', '<b>a</b>'],
    ['neuron.xml("a", {}, "<")', 'application/xml', '<a>&lt;</a>'],
    ['this.renderHtml(200, {}, "index.eta")', 'text/html', 'page'],
    ['this.renderMarkdown(200, {}, "agent.md")', 'text/html', '007<p>Bond</p>'],
    ['this.urlFor("a", { to: new URL("http://localhost/") })', 'text/plain', '/?to=http%3A'],
    ['this.urlFor("a", null)', 'text/plain', '/'],
  ])('is sent in its own format: %s', async (expression, type, body) => {
    const response = await answerTo(expression);
    expect(response.headers['content-type']).toContain(type);
    expect(response.body).toContain(body);
  });

  it('counts as thrown when it is an error, as does that of a filter', async () => {
    expect((await answerTo('new neuron.NotFound()')).statusCode).toBe(404);
    expect((await answerTo('new neuron.NotFound()', 'view: index')).statusCode).toBe(404);
    for (const hook of ['before', 'after']) {
      const filter = `import { Forbidden } from 'neuron-mvc';
        export default { ${hook}: () => new Forbidden() };`;
      const response = await answerTo('1', 'filter: no', { 'app/filters/no.js': filter });
      expect(response.statusCode).toBe(403);
    }
  });

  it.each([
    ['this.renderJson({ a: 1 })', 'The status comes before the data'],
    ['this.renderJson(200, Promise.resolve(1))', 'Await it first'],
    ['this.renderXml(200, { a: Promise.resolve(1) })', 'Await it first'],
    ['new Response("a")', 'a Response, which has no form as JSON'],
    ['this.renderHtml(200, {}, "index", { layout: "wide" })', 'The layout must be a name'],
    ['this.redirect(this.urlFor("nowhere"))', 'null for a route that does not exist'],
    ['this.sendFile("storage/a.pdf")', 'takes a folder and a name'],
    ['new neuron.HttpError("Gone", 410)', 'takes the status first'],
    ['this.postPath({ id: { id: 7 } })', 'needs text or a number as "id"'],
  ])('names the slip in %s', async (expression, detail) => {
    expect((await answerTo(expression)).json()).toMatchObject({
      status: 500,
      detail: expect.stringContaining(detail),
    });
  });

  it('may redirect to a URL', async () => {
    const response = await answerTo('this.redirect(new URL("http://localhost/é"))');
    expect(response.headers.location).toBe('http://localhost/%C3%A9');
  });
});

it('a link stays on its route, whatever dots its value has and however its accents were saved', async () => {
  const { body, app } = await answerTo('this.urlFor("café", { rest: "a/../../admin" })');
  const { pathname } = new URL(body, 'http://localhost');
  expect(pathname).toMatch(/^\/caf%C3%A9\//);
  expect((await app.inject(pathname)).body).toBe('a/../../admin');
});

it.each([
  [['GET', '/a', () => 1], "app.route({ route: '/ping'"],
  [[{ route: '/a' }, 'A@b'], "app.route({ route: '/ping'"],
  [[{ route: '/a', controller: 'A@b' }, () => 1], 'both a "controller" and a function'],
  [[{ route: '/a', filters: [() => {}] }, () => 1], '"filters" takes text'],
])('boot says how to call app.route: %#', async (call, message) => {
  expect(await bootError({}, { setup: (app) => app.route(...call) })).toContain(message);
});
