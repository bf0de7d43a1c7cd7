import { describe, expect, it } from 'vitest';
import { bootApp, withController } from '../helpers/boot-app.ts';

function appWith(filters: Record<string, string>) {
  const files = Object.entries(filters).map(([name, source]) => [
    `app/filters/${name}.js`,
    `import * as neuron from 'neuron-mvc';\nexport default ${source}`,
  ]);
  const route = `it: { route: /, method: [GET, POST], controller: TestController@run, inject: { plan: free }, filters: [${Object.keys(filters)}] }`;
  return bootApp(
    withController(
      route,
      'run(request) { this.app.registry.set("ran", true); return request.provided; }',
      Object.fromEntries(files),
    ),
  );
}

describe('filters', () => {
  it('run in order, and provide values to later ones and to the action', async () => {
    const app = await appWith({
      'auth-csrf': 'async (request) => ({ user: request.body.user, was: request.provided.plan })',
      quiet: '() => {}',
      upgrade: '(request) => ({ plan: request.provided.user + "-pro" })',
    });
    for (const user of ['al', 'bo']) {
      const response = await app.inject({ method: 'POST', url: '/', payload: { user } });
      expect(response.json()).toEqual({ user, was: 'free', plan: `${user}-pro` });
    }
  });

  it.each([
    ['() => neuron.redirect("/sign-in")', 302],
    ['async () => new neuron.HttpResponse(402, { pay: true })', 402],
    ['() => { throw new neuron.Unauthorized(); }', 401],
    ['class extends neuron.Base { before() { return this.renderJson(403, {}); } }', 403],
    ['() => false', 500],
    ['() => "denied"', 500],
  ])('end the request: %s', async (source, status) => {
    const app = await appWith({
      first: source,
      second: '(request) => { request.app.registry.set("ran", true); }',
    });
    expect((await app.inject('/')).statusCode).toBe(status);
    expect(app.registry.has('ran')).toBe(false);
  });

  it('act after the action, innermost first, with state of their own', async () => {
    const app = await appWith({
      outer: `class {
        before(request) { this.query = request.query.q; }
        after(_request, response) { response.header('X-Seen', this.query + response.body); }
      }`,
      inner:
        '{ after: async (_request, response) => new neuron.HttpResponse(201, JSON.parse(response.body).plan) }',
    });
    expect(await app.inject('/?q=a-')).toMatchObject({
      statusCode: 201,
      body: 'free',
      headers: { 'x-seen': 'a-free' },
    });
  });

  it('cannot change the constants of later requests', async () => {
    const app = await appWith({
      meddle: '(request) => { if (request.query.meddle) request.provided.plan = "pro"; }',
    });
    await app.inject('/?meddle=1');
    expect((await app.inject('/')).json()).toEqual({ plan: 'free' });
  });
});
