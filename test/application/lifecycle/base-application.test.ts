import { once } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { afterEach, describe, expect, it } from 'vitest';
import { BaseApplication } from '../../../src/application/lifecycle/base-application.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const HOOKS = ['onStart', 'start', 'onRun', 'onStop', 'stop', 'onFinish', 'onError', 'onFatal'];

class Bare extends BaseApplication {}

/** An application whose hooks are all async, and note when they end. */
function open(hooks: Record<string, (app: Bare) => unknown> = {}) {
  const lines: { msg: string }[] = [];
  const app = new Bare({ log: pino({}, { write: (line) => void lines.push(JSON.parse(line)) }) });
  const calls: string[] = [];
  for (const name of HOOKS) {
    Reflect.set(app, name, async () => {
      await nextTurn();
      try {
        return await hooks[name]?.(app);
      } finally {
        calls.push(name);
      }
    });
  }
  app.onShutdown(() => calls.push('step'));
  return { app, calls, logged: () => lines.map(({ msg }) => msg) };
}

const fail = () => Promise.reject(new Error('boom'));

afterEach(() => {
  process.exitCode = undefined;
});

describe('run', () => {
  it('awaits each hook in order', async () => {
    const { app, calls } = open();
    expect(await app.run(['a', '--b'])).toBe(true);
    expect(calls).toEqual(['onStart', 'start', 'onRun', 'onStop', 'stop', 'onFinish', 'step']);
    expect([app.parameters, app.crashed, process.exitCode]).toEqual([
      ['a', '--b'],
      false,
      undefined,
    ]);
    await expect(app.run([])).rejects.toMatchObject({ code: 'E_ALREADY_RUN' });
  });

  it('is aborted by false from onStart, and still releases what it holds', async () => {
    const { app, calls } = open({ onStart: () => false });
    expect(await app.run([])).toBe(false);
    expect(calls).toEqual(['onStart', 'stop', 'step']);
    expect([app.crashed, process.exitCode]).toEqual([false, 1]);
  });

  it.each([
    ['onStart', ['onStart', 'onError', 'stop', 'step']],
    ['onRun', ['onStart', 'start', 'onRun', 'onError', 'onStop', 'stop', 'onFinish', 'step']],
    ['onStop', ['onStart', 'start', 'onRun', 'onStop', 'onError', 'stop', 'onFinish', 'step']],
  ])('logs an error from %s, reports it to onError and fails', async (hook, expected) => {
    const { app, calls, logged } = open({ [hook]: fail });
    expect(await app.run([])).toBe(false);
    expect(calls).toEqual(expected);
    expect([logged(), app.crashed, process.exitCode]).toEqual([['boom'], hook !== 'onStop', 1]);
  });

  it("tells onError of a listener's failure, and goes on", async () => {
    const { app, calls } = open({ onRun: ({ events }) => events.emit('paid') });
    app.events.addListener('paid', fail);
    expect(await app.run([])).toBe(true);
    expect(calls.slice(2, 4)).toEqual(['onError', 'onRun']);
  });

  it('holds the handlers of the process only while it runs', async () => {
    const counts = () =>
      ['SIGTERM', 'SIGINT', 'uncaughtException'].map((name) => process.listenerCount(name));
    const before = counts();
    const running = open().app.run([]);
    expect(counts()).toEqual(before.map((count) => count + 1));
    await running;
    expect(counts()).toEqual(before);
  });
});

describe('close', () => {
  it('runs each step once, the last first, past one that fails, and no hook before a run', async () => {
    const { app, calls, logged } = open();
    app.onShutdown(fail);
    app.onShutdown(() => nextTurn().then(() => calls.push('last added')));
    await Promise.all([app.close(), app.close()]);
    await app.close();
    expect(calls).toEqual(['stop', 'last added', 'onError', 'step']);
    expect([logged(), process.exitCode]).toEqual([['boom'], undefined]);
  });

  it('lets running listeners finish before a step closes what they use', async () => {
    const { app, calls } = open({ onFinish: ({ events }) => void events.emit('goodbye') });
    app.events.addListener('goodbye', () => sleep(20).then(() => calls.push('listener')));
    await app.run([]);
    expect(calls.slice(-2)).toEqual(['listener', 'step']);
  });

  it.each(['onStart', 'onRun'])('may be awaited inside %s', async (hook) => {
    const { app, calls } = open({ [hook]: (each) => each.close() });
    expect(await app.run([])).toBe(true);
    expect(calls).toContain('step');
  });

  it('aborts `stopping`, and takes the AbortError of the work as a clean end', async () => {
    const { app, logged } = open({
      onRun: (each) => Promise.all([sleep(60_000, 0, { signal: each.stopping }), each.close()]),
    });
    const [succeeded] = await Promise.all([app.run([]), once(app.stopping, 'abort')]);
    expect([succeeded, logged()]).toEqual([true, []]);
  });
});

describe('version', () => {
  const PACKAGE = { 'package.json': '{ "version": "1.0.0" }' };

  it.each([
    ['9.0.0', PACKAGE, '9.0.0'],
    [undefined, { ...PACKAGE, '.version.json': '{ "major": 0, "minor": 7, "patch": 2 }' }, '0.7.2'],
    [undefined, { ...PACKAGE, '.version.json': '\ufeff{ "version": "2.0.0" }' }, '2.0.0'],
    [undefined, PACKAGE, '1.0.0'],
    [undefined, {}, '0.0.0'],
  ])('is given (%s) or read from %j', (version, files, expected) => {
    expect(new Bare({ version, basePath: tempFolder(files) }).version).toBe(expected);
  });

  it('names a file that is not JSON', () => {
    const app = new Bare({ basePath: tempFolder({ '.version.json': '{' }) });
    expect(() => app.version).toThrow(/\.version\.json {2}invalid JSON/);
  });
});
