import { describe, expect, it } from 'vitest';
import { BROWSER, bootApp, closeAndReadLog, withController } from '../../helpers/boot-app.ts';

const failing = (files = {}) =>
  withController(
    `
teapot: { route: /teapot, controller: TestController@teapot }
crash: { route: /crash, controller: TestController@crash }
upstream: { route: /upstream, controller: TestController@upstream }
odd: { route: /odd, controller: TestController@odd }
template: { route: /template, controller: TestController@template }`,
    `teapot() { throw new neuron.HttpError(418, 'No <coffee>.', { headers: { 'Retry-After': '5' }, details: { brew: 'tea' } }); }
    async crash() { throw new Error('password is hunter2'); }
    upstream() { throw Object.assign(new Error('hunter2'), { statusCode: 401 }); }
    odd() { throw undefined; }
    template() { return this.renderHtml(200, {}, 'broken', null); }`,
    { 'views/test/broken.eta': 'fine\n<%= it.user.name %>', ...files },
  );

describe('errors', () => {
  it('are problem details for a program', async () => {
    const response = await (await bootApp(failing())).inject('/teapot');
    expect(response.headers).toMatchObject({
      'content-type': 'application/problem+json; charset=utf-8',
      'retry-after': '5',
      vary: 'Accept',
    });
    expect(response.json()).toEqual({
      type: 'about:blank',
      title: "I'm a Teapot",
      status: 418,
      detail: 'No <coffee>.',
      code: 'E_HTTP',
      brew: 'tea',
    });
  });

  it("are a page for a browser: the application's, or else a built-in one", async () => {
    const app = await bootApp(
      failing({
        'views/http_codes/404.eta': 'Lost: <%= it.status %>',
        'views/layouts/default.eta': '[<%~ it.content %>]',
      }),
    );
    expect(await app.inject({ url: '/none', headers: BROWSER })).toMatchObject({
      statusCode: 404,
      body: '[Lost: 404]',
    });
    const builtIn = await app.inject({ url: '/teapot', headers: BROWSER });
    expect(builtIn).toMatchObject({
      statusCode: 418,
      body: expect.stringContaining('<p>No &lt;coffee&gt;.</p>'),
    });
  });

  it('show nothing internal in production, only the id under which the log has it', async () => {
    const app = await bootApp(failing());
    for (const url of ['/upstream', '/odd', '/template']) {
      expect((await app.inject(url)).json()).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        requestId: expect.any(String),
      });
    }
    const page = await app.inject({ url: '/crash', headers: BROWSER });
    expect(page.body).not.toMatch(/hunter2|test-controller/);
    const line = (await closeAndReadLog(app)).find(({ msg }) => msg === 'GET /crash failed');
    expect(line.err.stack).toContain('test-controller.js');
    expect(page.body).toContain(line.reqId);
  });

  it('show the source line in development', async () => {
    const app = await bootApp(failing({ 'views/http_codes/500.eta': 'Sorry' }), {
      env: { NODE_ENV: 'development' },
    });
    expect((await app.inject({ url: '/crash', headers: BROWSER })).body).toMatch(
      /<mark>.*async crash\(\).*<\/mark>/,
    );
    expect((await app.inject({ url: '/template', headers: BROWSER })).body).toMatch(
      /<mark>\s+2 {2}&lt;%= it.user.name/,
    );
    expect((await app.inject('/crash')).json().detail).toBe('password is hunter2');
  });

  it('are answered by a subclass of HttpCodes, and by the built-in page where that fails', async () => {
    const app = await bootApp(
      failing({
        'views/http_codes/lost.eta': 'No <%= it.path %>',
        'app/controllers/errors.js': `import { HttpCodes } from 'neuron-mvc';
          export class Errors extends HttpCodes {
            render404(request) { return this.renderHtml(404, { path: request.path }, 'lost', null); }
            render418() { return 'short and stout'; }
            render500() { throw new Error('worse'); }
            renderProblem(_request, problem) { return problem.status === 404 ? { error: problem.title } : undefined; }
          }`,
      }),
    );
    expect(await app.inject({ url: '/none', headers: BROWSER })).toMatchObject({
      statusCode: 404,
      body: 'No /none',
    });
    expect(await app.inject({ url: '/teapot', headers: BROWSER })).toMatchObject({
      statusCode: 418,
      body: 'short and stout',
    });
    expect(await app.inject({ url: '/crash', headers: BROWSER })).toMatchObject({
      statusCode: 500,
      body: expect.stringContaining('Internal Server Error'),
    });
    expect(await app.inject('/none')).toMatchObject({
      statusCode: 404,
      body: '{"error":"Not Found"}',
    });
    expect((await app.inject('/teapot')).json().status).toBe(418);
  });
});
