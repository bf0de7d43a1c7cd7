import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { builtModule } from '../../helpers/start-node.ts';
import { startScript } from '../../helpers/start-script.ts';

vi.setConfig({ testTimeout: 60_000 });

const SERVER = `import { once } from 'node:events';
import { Application, boot, dispatch } from 'neuron-mvc';

const say = (text) => console.log('> ' + text);
class Site extends Application {
  onStart() { say('start'); return !process.env.REFUSE; }
  async onRun() { say('run'); }
  onStop() { say('stop'); return process.env.LINGER && once(process.stdin, 'data'); }
  async onFinish() { say('finish, crashed ' + this.crashed); }
  onFatal(error) { say('fatal ' + error.message); }
}
const setup = (app) => {
  app.onShutdown(() => say('step'));
  app.events.addListener('done', () => new Promise((resolve) => setTimeout(resolve, 300)).then(() => say('listener')));
  app.route({ route: '/' }, () => 'home');
  app.route({ route: '/slow' }, async () => {
    say('slow began');
    await once(process.stdin, 'data');
    void app.events.emit('done');
    say('slow ended');
    return 'slow';
  });
  app.route({ route: '/throw' }, () => { setTimeout(() => { throw new Error('boom'); }); return 'ok'; });
  app.route({ route: '/reject' }, () => { Promise.reject(new Error('boom')); return 'ok'; });
};
setInterval(() => {}, 1000);
await dispatch(await boot('config', { application: Site, setup }));`;

// So long that a shutdown which waits for it fails the test.
const serve = (env = {}) =>
  startScript(SERVER, { env: { PORT: 0, SERVER_SHUTDOWN_TIMEOUT: 600, ...env } });
const said = (stdout: string) => stdout.match(/(?<=^> ).*/gm);

describe('a web application', () => {
  it.each(['SIGTERM', 'SIGINT'] as const)(
    'runs its hooks in order and exits 0 on %s, past a stray timer',
    async (signal) => {
      const server = serve();
      await server.url();
      server.process.kill(signal);
      const { code, stdout, stderr } = await server.ended;
      expect(said(stdout)).toEqual(['start', 'run', 'stop', 'finish, crashed false', 'step']);
      expect([code, stderr]).toEqual([0, '']);
    },
  );

  it('is no longer ready, but still serves, while onStop waits', async () => {
    const server = serve({ LINGER: 1 });
    const url = await server.url();
    const statusOf = async (path: string) => (await fetch(new URL(path, url))).status;
    expect(await statusOf('/up/ready')).toBe(200);

    server.process.kill('SIGTERM');
    await expect.poll(() => statusOf('/up/ready'), { timeout: 10_000 }).toBe(503);
    expect([await statusOf('/up'), await statusOf('/')]).toEqual([200, 200]);
    server.process.stdin?.write('go\n');
    expect((await server.ended).code).toBe(0);
  });

  it('finishes a slow request on SIGTERM, closes an idle connection, and takes no new one', async () => {
    const server = serve();
    const url = await server.url();
    const idle = connect(Number(new URL(url).port), '127.0.0.1');
    onTestFinished(() => void idle.destroy());
    idle.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
    expect(String(await once(idle, 'data'))).toMatch(/connection: keep-alive/i);
    const slow = fetch(`${url}/slow`);
    await server.printed(/slow began/);

    server.process.kill('SIGTERM');
    await once(idle, 'close');
    await expect(fetch(url)).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
    server.process.stdin.end('go on');

    expect(await (await slow).text()).toBe('slow');
    const { code, stdout } = await server.ended;
    expect(said(stdout)?.slice(2)).toEqual([
      'slow began',
      'stop',
      'slow ended',
      'finish, crashed false',
      'listener',
      'step',
    ]);
    expect(code).toBe(0);
  });

  it('is ended by force after server.shutdown_timeout', async () => {
    const server = serve({ SERVER_SHUTDOWN_TIMEOUT: 0.2 });
    const slow = fetch(`${await server.url()}/slow`).catch(() => 'cut off');
    await server.printed(/slow began/);
    server.process.kill('SIGTERM');
    expect(await server.ended).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('the shutdown took more than 0.2 s'),
    });
    expect(await slow).toBe('cut off');
  });

  it.each(['/throw', '/reject'])(
    'logs the uncaught error of %s, runs onFatal and the stop hooks, and exits 1',
    async (path) => {
      const server = serve({ LOGGING_DESTINATION: 'file' });
      await fetch(`${await server.url()}${path}`);
      const { code, stdout } = await server.ended;
      expect(said(stdout)).toEqual([
        'start',
        'run',
        'fatal boom',
        'stop',
        'finish, crashed true',
        'step',
      ]);
      expect(code).toBe(1);
      const line = JSON.parse(readFileSync(join(server.folder, 'logs/app.log'), 'utf8'));
      expect(line).toMatchObject({
        level: 60,
        err: { stack: expect.stringContaining('index.js') },
      });
    },
  );

  it('never listens when onStart returns false, and exits 1', async () => {
    const { code, stdout } = await serve({ REFUSE: 1 }).ended;
    expect(said(stdout)).toEqual(['start', 'step']);
    expect([code, stdout.includes('Listening')]).toEqual([1, false]);
  });
});

describe('a worker', () => {
  const worker = (onRun: string) =>
    startScript(`import { once } from 'node:events';
      import { BaseApplication } from '${builtModule('application/lifecycle/base-application.js')}';
      class Worker extends BaseApplication {
        async onRun() { setInterval(() => {}, 1000); console.log('> run'); ${onRun} }
        onStop() { console.log('> stop'); }
        onFinish() { console.log('> finish'); }
        get shutdownTimeout() { return 600; }
      }
      console.log('> ' + await new Worker().run());`);

  it('finishes its job before onFinish, though the signal comes twice', async () => {
    const child = worker(`await once(process.stdin, 'data'); console.log('> job done');`);
    await child.printed(/> run/);
    child.process.kill('SIGTERM');
    await child.printed(/> stop/);
    child.process.kill('SIGTERM');
    child.process.stdin.end('go on');
    const { code, stdout } = await child.ended;
    expect([code, said(stdout)]).toEqual([0, ['run', 'stop', 'job done', 'finish', 'true']]);
  });

  it('is ended at once by Ctrl-C pressed again', async () => {
    const child = worker('await new Promise(() => {});');
    await child.printed(/> run/);
    const pressing = setInterval(() => child.process.kill('SIGINT'), 200);
    onTestFinished(() => clearInterval(pressing));
    expect(await child.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('a second SIGINT'),
    });
  });

  it('does not wait for work that a crash has cut off, whatever was thrown', async () => {
    const { code, stdout } = await worker(
      'await new Promise(() => setTimeout(() => { throw Object.create(null); }));',
    ).ended;
    expect([code, said(stdout)]).toEqual([1, ['run', 'stop', 'finish', 'false']]);
  });
});
