import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { appFolder, withController } from '../helpers/boot-app.ts';
import { freePort } from '../helpers/machine.ts';
import { runNeuron } from '../helpers/run-neuron.ts';

const MODEL = {
  'app/models/post.ts': `import { column, model } from 'neuron-mvc';
export class Post extends model('posts', { id: column.id() }) {}`,
};
const initializer = (body: string) =>
  `import { Post } from '../models/post.ts';\nexport default class { async run() { ${body} } }`;

describe('neuron check', { timeout: 60_000 }, () => {
  it('passes a sound application without connecting, listening or writing', async () => {
    const port = await freePort();
    let connections = 0;
    const server = createServer((socket) => {
      connections++;
      socket.destroy();
    }).listen(port, '127.0.0.1');
    onTestFinished(() => void server.close());
    const redis = `redis_url: 'redis://127.0.0.1:${port}'`;
    const folder = appFolder(
      withController('a: { route: /, controller: TestController@a, cache: 5 }', 'a() {}', {
        ...MODEL,
        'app/initializers/warm.ts': initializer('await Post.count();'),
        'config/neuron.yaml': `server: { port: ${port} }
database: { url: 'postgres://127.0.0.1:${port}/x' }
cache: { storage: redis, ${redis} }
rate_limit: { enabled: true, global: true, storage: redis, ${redis} }
logging: { destination: file }`,
      }),
    );
    const before = readdirSync(folder);
    expect(await runNeuron(folder, ['check'])).toEqual({
      stdout: 'No problems in 1 route.\n',
      stderr: expect.stringMatching(/^warning .*warm.ts.* needs the database/),
      code: 0,
    });
    expect(connections).toBe(0);
    expect(readdirSync(folder)).toEqual(before);
  });

  it('reports routes, templates and commands together', async () => {
    const folder = appFolder(
      withController('a: { route: /, controller: TestController@shwo }', 'show() {}', {
        'views/unused.eta': 'fine\n<%= it.( %>',
        'app/commands/empty.ts': 'export {};',
        'app/commands/dev.ts': "export default { description: 'Mine', run() {} };",
      }),
    );
    const { stdout, stderr, code } = await runNeuron(folder, ['check']);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/routes.yaml:2:\d+ .*Did you mean "show"/);
    expect(stderr).toContain('unused.eta:2');
    expect(stderr).toMatch(/empty.ts .*must export/);
    expect(stderr).toContain('"dev" hides this one');
    expect(stderr).toContain('4 problems.');
  });

  it('fails on any other error of an initializer, and prints only JSON when asked', async () => {
    const folder = appFolder({
      ...MODEL,
      'app/initializers/loud.ts': initializer("console.log('noise'); throw new Error('broken');"),
    });
    const { stdout, stderr, code } = await runNeuron(folder, ['check', '--json']);
    expect([code, stderr]).toEqual([1, 'noise\n']);
    expect(JSON.parse(stdout)).toMatchObject({
      errors: [
        { file: 'app/initializers/loud.ts', line: 2, message: expect.stringContaining('broken') },
      ],
      warnings: [],
    });
  });
});
