import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';

const FILES = {
  'config/requests/lists.yaml': `properties:
    tags: { type: array }
    grid: { type: array, items: { type: array } }
    free: { type: any }`,
  'views/text.eta': '<%= it.text %>',
  'views/markdown.eta': '<%= markdown(it.text) %>',
  'index.js': `import { boot } from 'neuron-mvc';
    const setup = (app) => {
      const echo = ({ body }) => body;
      app.route({ route: '/', method: 'POST', request: 'lists' }, () => 'read');
      app.route({ route: '/text', method: 'POST', view: 'text' }, echo);
      app.route({ route: '/markdown', method: 'POST', view: 'markdown' }, echo);
      app.route({ route: '/xml', method: 'POST', response: 'xml' }, echo);
    };
    const app = await boot(new URL('config', import.meta.url), { env: {}, setup });
    process.send(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));`,
};

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const objects = (count) => `[${times(count, () => '{}')}]`;
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

it('answers the costliest bodies of 10 MB within a heap of 128 MB', async () => {
  const server = fork(join(appFolder(FILES), 'index.js'), {
    cwd: projectRoot,
    execArgv: ['--max-old-space-size=128'],
  });
  onTestFinished(() => void server.kill('SIGKILL'));
  const [url] = await once(server, 'message');
  const post = async (body, path = '/', type = 'application/json') => {
    const headers = { 'content-type': type };
    const response = await fetch(url + path, { method: 'POST', headers, body });
    return `${response.status} ${(await response.text()).slice(0, 300)}`;
  };
  const form = (body) => post(body, '/', 'application/x-www-form-urlencoded');
  const tooMany = /^413 .*requests\.max_values/;

  expect(await post(`{"free":[${times(33, () => objects(99_000))}]}`)).toMatch(tooMany);
  expect(await form(times(9000, (n) => `free[${n}]${'[a]'.repeat(60)}=1`).join('&'))).toMatch(
    tooMany,
  );

  // Each connection stays open, and must not keep the 50 MB that its input became.
  for (let connection = 0; connection < 4; connection++) {
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const headers = { 'content-type': 'application/json' };
    const sent = request(url, { method: 'POST', headers, agent });
    const [response] = await once(
      sent.end(`{"free":[${times(9000, () => nested(50))}]}`),
      'response',
    );
    expect(response.resume().statusCode).toBe(200);
  }

  expect(await post(JSON.stringify({ tags: nested(4e6) }))).toMatch(/^400 .*limit of 64 levels/);
  expect(await form(`tags=${objects(3e6)}`)).toMatch(/^400 .*more items than the limit of 100000/);
  expect(await post(JSON.stringify({ grid: times(33, () => objects(99_000)) }))).toMatch(
    /^400 .*more values than the limit of 500000/,
  );
  expect(await post('--b\r\n'.repeat(1e5), '/', 'multipart/form-data; boundary=b')).toMatch(
    /^413 .*requests\.max_fields/,
  );

  for (const path of ['/text', '/markdown', '/xml']) {
    expect(await post(JSON.stringify({ text: '<'.repeat(5e6) }), path)).toMatch(/^200 .*&lt;&lt;/s);
  }
}, 120_000);
