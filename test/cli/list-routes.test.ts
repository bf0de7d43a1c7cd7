import { describe, expect, it } from 'vitest';
import { appFolder, controller } from '../helpers/boot-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const ROUTES = `routes:
  - { name: home, route: /, view: home }
  - { name: user_save, route: '/users/:id', method: [PUT, PATCH], controller: Cms\\Users@save, filters: [auth, csrf] }
  - { route: /posts, method: POST, controller: Cms\\Posts@create, request: absent }
`;

const list = (files: Record<string, string>, ...args: string[]) =>
  runNeuron(tempFolder(files), ['mvc:routes:list', '-c', 'ported', ...args]);

describe('neuron mvc:routes:list', { timeout: 60_000 }, () => {
  const files = { 'ported/routes.yaml': ROUTES };

  it('lists a folder whose controllers, filters and requests do not exist', async () => {
    const stdout = `Name       Pattern     Method     Controller  Action
home       /           GET        -           -
user_save  /users/:id  PUT|PATCH  Cms\\Users   save
-          /posts      POST       Cms\\Posts   create

3 routes: GET 1, POST 1, PUT 1, PATCH 1
`;
    expect(await list(files)).toEqual({ stdout, stderr: '', code: 0 });
  });

  it.each([
    ['-m', 'patch'],
    ['--controller', 'users'],
    ['-p', '/users'],
  ])('narrows by %s', async (...args) => {
    expect(JSON.parse((await list(files, '-j', ...args)).stdout)).toEqual([
      {
        name: 'user_save',
        method: 'PUT|PATCH',
        pattern: '/users/:id',
        controller: 'Cms\\Users',
        action: 'save',
        filters: ['auth', 'csrf'],
      },
    ]);
  });

  it('lists the routes beside settings that point elsewhere or are wrong', async () => {
    const settings = 'system: { base_path: old, routes_path: old/config }\ncache: { ttl: soon }';
    const { stdout, stderr, code } = await list({ ...files, 'ported/neuron.yaml': settings }, '-j');
    expect([code, JSON.parse(stdout).length]).toEqual([0, 3]);
    expect(stderr).toMatch(/warning system.routes_path[\s\S]*warning .*cache.ttl/);
  });

  it('adds the routes of controllers, whose output stays out of the JSON', async () => {
    const members = "static routes = { ping: { route: '/ping', controller: 'ping' } };";
    const source = `${controller('PingController', members)}console.log('noise');`;
    const folder = appFolder({ 'app/controllers/ping-controller.ts': source });
    const { stdout } = await runNeuron(folder, ['mvc:routes:list', '--json']);
    expect(JSON.parse(stdout)).toMatchObject([{ name: 'ping', controller: 'PingController' }]);
  });

  it('fails on a wrong route or method', async () => {
    const wrong = await list({ 'ported/routes.yaml': `${ROUTES}  - { view: x }` });
    expect(wrong).toMatchObject({ code: 1, stderr: expect.stringContaining('routes.yaml:5') });
    const method = await list(files, '-m', 'PSOT');
    expect(method).toMatchObject({ code: 1, stderr: expect.stringContaining('mean "POST"') });
  });
});
