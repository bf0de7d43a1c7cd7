import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { type AddressInfo, createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { workerCount } from '../../../src/application/lifecycle/workers.ts';
import { freePort } from '../../helpers/machine.ts';
import { builtModule } from '../../helpers/start-node.ts';
import { startScript } from '../../helpers/start-script.ts';

vi.setConfig({ testTimeout: 90_000 });
const PATIENCE = { timeout: 40_000, interval: 50 };

const SITE = `
import { setTimeout as sleep } from 'node:timers/promises';
import { Application, boot, dispatch } from 'neuron-mvc';

class Site extends Application {
  onFinish() { console.log('finished ' + process.pid); }
}
const setup = (app) => {
  setInterval(() => {}, 1000);
  app.route({ route: '/pid' }, () => String(process.pid));
  app.route({ route: '/slow' }, async () => {
    console.log('slow began');
    while (!app.stopping.aborted) await sleep(20);
    await sleep(300);
    return 'slow';
  });
};
await dispatch(await boot('config', { application: Site, setup }));`;

/** The supervisor over bare servers, which start quickly and can be made to misbehave. */
const BARE = `import cluster from 'node:cluster';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';

const port = Number(process.env.PORT);
if (cluster.isPrimary) {
  const { superviseWorkers } = await import('${builtModule('application/lifecycle/workers.js')}');
  const { listening } = superviseWorkers({ count: 2, port, shutdownTimeout: 0.1, log: console });
  if (await listening) console.log('Listening on http://127.0.0.1:' + port);
} else {
  if (existsSync('broken')) process.exit(3);
  process.on('SIGTERM', () => existsSync('stuck') || process.exit(0));
  createServer((_, response) => response.end(String(process.pid))).listen(port, '127.0.0.1');
}`;

/** A connection of its own, so that the next worker gets it. */
async function ask(url: string) {
  const [response] = await once(
    get(url, { agent: false, signal: AbortSignal.timeout(20_000) }),
    'response',
  );
  return text(response);
}

function pidsBehind(url: string, count: number) {
  const pids = new Set<number>();
  return vi.waitFor(async () => {
    pids.add(Number(await ask(`${url}/pid`)));
    expect(pids.size).toBe(count);
    return [...pids];
  }, PATIENCE);
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe('server.workers', () => {
  it('shares one port, replaces a worker that is killed, and stops them all, past a stray timer', async () => {
    const site = startScript(SITE, { env: { PORT: await freePort(), SERVER_WORKERS: 2 } });
    const url = await site.url();
    const [victim, survivor] = await pidsBehind(url, 2);
    expect([victim, survivor]).not.toContain(site.process.pid);

    process.kill(victim!, 'SIGKILL');
    await site.printed(new RegExp(`Worker ${victim} ended by SIGKILL`));
    const pids = await pidsBehind(url, 2);
    expect(pids).toContain(survivor);

    const slow = ask(`${url}/slow`);
    await site.printed(/slow began/);
    site.process.kill('SIGTERM');
    expect(await slow).toBe('slow');
    const { code, stdout, stderr } = await site.ended;
    expect([code, stderr, pids.filter(isAlive)]).toEqual([0, '', []]);
    expect(
      stdout
        .match(/(?<=^finished )\d+/gm)
        ?.map(Number)
        .sort(),
    ).toEqual(pids.sort());
    expect(stdout.match(/Listening on/g)).toHaveLength(1);
  });

  it('says once that the port is busy, and exits 1', async () => {
    const holder = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void holder.close());
    await once(holder, 'listening');
    const { port } = holder.address() as AddressInfo;
    const { code, stderr } = await startScript(SITE, { env: { PORT: port, SERVER_WORKERS: 3 } })
      .ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^Cannot listen on .* already in use.*\n$/);
  });

  it('is one for each core with auto', () => {
    expect([workerCount('auto'), workerCount(3)]).toEqual([availableParallelism(), 3]);
  });
});

describe('the supervisor', () => {
  const start = async (files = {}) => startScript(BARE, { files, env: { PORT: await freePort() } });

  it('gives up with one line when the first worker cannot start', async () => {
    const { ended } = await start({ broken: '' });
    expect(await ended).toEqual({
      code: 1,
      stdout: '',
      stderr: 'Cannot start: the first worker exited with code 3.\n',
    });
  });

  it('waits longer after each failed start, keeps the worker that serves, and gives up when none is left', async () => {
    const site = await start();
    const url = await site.url();
    const [first, second] = await pidsBehind(url, 2);
    writeFileSync(join(site.folder, 'broken'), '');
    process.kill(first!, 'SIGKILL');
    await site.printed(/in 3200 ms/);
    expect(site.output.stderr.match(/\d+(?= ms)/g)).toEqual([
      '100',
      '200',
      '400',
      '800',
      '1600',
      '3200',
    ]);
    expect(await ask(url)).toBe(String(second));

    process.kill(second!, 'SIGKILL');
    expect(await site.ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/\nGiving up: .*\n$/),
    });
  });

  it('kills a worker that does not stop, and exits 1', async () => {
    const site = await start({ stuck: '' });
    const pids = await pidsBehind(await site.url(), 2);
    site.process.kill('SIGTERM');
    expect(await site.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('did not stop'),
    });
    expect(pids.filter(isAlive)).toEqual([]);
  });

  it('leaves no worker behind when it is killed itself', async () => {
    const site = await start();
    const url = await site.url();
    site.process.kill('SIGKILL');
    // The workers hold the output pipes, so these close only when they have ended.
    await site.ended;
    await expect(ask(url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });
});
