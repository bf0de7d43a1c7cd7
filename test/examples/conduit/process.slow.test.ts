import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createDatabase, describeEachDatabase } from '../../helpers/databases.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { clientOf, register } from './client.ts';

const SLOW = 120_000;

/** `npm run example:conduit`, in a process that ends with the test. */
function start(env: Record<string, string>) {
  const npm = spawn('npm', ['run', 'example:conduit'], {
    cwd: projectRoot,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, PORT: '0', ...env },
  });
  let output = '';
  let isRunning = true;
  for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(npm, 'close').then(([code]) => {
    isRunning = false;
    return { code, output };
  });
  onTestFinished(async () => {
    await stop();
  });

  async function origin() {
    const announced = () => /Listening on (\S+)\n/.exec(output)?.[1];
    await vi.waitUntil(() => announced() || !isRunning, { timeout: SLOW });
    return announced() ?? expect.fail(output);
  }
  function stop() {
    npm.kill('SIGTERM');
    return ended;
  }
  return { origin, stop, ended };
}

describeEachDatabase('npm run example:conduit', (dialect) => {
  it('starts twice on one empty database, shares tokens, and stops on SIGTERM', {
    timeout: SLOW,
  }, async () => {
    const { url, drop } = await createDatabase(dialect);
    onTestFinished(drop);
    const instances = [start({ DATABASE_URL: url }), start({ DATABASE_URL: url })];
    const [first, second] = await Promise.all(instances.map(({ origin }) => origin()));
    const { token } = await register(first!);
    const { slug } = await clientOf(second!, token).publish();
    expect((await clientOf(first!).get(`/articles/${slug}`)).status).toBe(200);

    for (const { stop } of instances) expect(await stop()).toMatchObject({ code: 0 });
    await expect(fetch(`${first}/up`)).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });

    const restarted = await start({ DATABASE_URL: url }).origin();
    expect((await clientOf(restarted, token).delete(`/articles/${slug}`)).status).toBe(204);
  });
});

it('does not start with a secret that is too short', { timeout: SLOW }, async () => {
  const env = { DATABASE_URL: 'sqlite::memory:', CONDUIT_TOKEN_SECRET: 'hunter2' };
  const { code, output } = await start(env).ended;
  expect(code).toBe(1);
  expect(output).toMatch(/CONDUIT_TOKEN_SECRET.*at least 32 characters/);
  expect(output).not.toContain('hunter2');
});
