import * as neuron from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, controller, withController } from '../helpers/boot-app.ts';

const FILES = withController(
  `
save: { route: /save, method: POST, controller: TestController@save }
fail: { route: '/fail/{status}', controller: TestController@fail }
other: { route: /other, controller: OtherController@show }`,
  'save() { return { ok: true }; } fail(request) { throw new neuron.HttpError(+request.params.status); }',
  { 'app/controllers/other.js': controller('OtherController', 'show() { return "other"; }') },
);

async function record(...types: any[]) {
  const events: any[] = [];
  const setup = (app: neuron.Application) => {
    for (const type of types) app.events.addListener(type, (event: any) => events.push(event));
  };
  return { app: await bootApp(FILES, { setup }), events };
}

describe('HTTP events', () => {
  it('follow a request through its steps', async () => {
    const steps = [
      neuron.RequestReceived,
      neuron.InputParsed,
      neuron.BeforeAction,
      neuron.BeforeRender,
      neuron.BeforeResponse,
    ];
    const { app, events } = await record(...steps);
    await app.inject({ method: 'POST', url: '/save?a=1', payload: { b: 2 } });
    expect(events.map((event) => event.constructor)).toEqual(steps);
    expect(events).toMatchObject([
      { request: { method: 'POST', path: '/save', route: 'save', ip: '127.0.0.1' } },
      { query: { a: '1' }, body: { b: 2 } },
      { action: 'save' },
      { view: { format: 'json', data: { ok: true } } },
      { status: 200 },
    ]);
  });

  it('report 401, 403, 404 and 500', async () => {
    const { app, events } = await record('http_401', 'http_403', 'http_404', 'http_500');
    for (const status of [401, 402, 403, 404, 500]) await app.inject(`/fail/${status}`);
    expect(events.map(({ error }) => error.status)).toEqual([401, 403, 404, 500]);
  });

  it('report each route, and can be narrowed to one controller', async () => {
    const { app, events } = await record(neuron.RouteRegistered);
    expect(events.map(({ route }) => route.name)).toEqual(['save', 'fail', 'other']);
    const actions: string[] = [];
    app.events.addListener(neuron.BeforeAction, ({ action }) => void actions.push(action), {
      of: events[2].source,
    });
    await app.inject({ method: 'POST', url: '/save' });
    await app.inject('/other');
    expect(actions).toEqual(['show']);
  });
});
