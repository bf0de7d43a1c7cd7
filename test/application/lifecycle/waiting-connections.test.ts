import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { freePort } from '../../helpers/machine.ts';
import { startScript } from '../../helpers/start-script.ts';

const SITE = `
import { boot, dispatch } from 'neuron-mvc';
const setup = (app) => app.route({ route: '/' }, () => String(process.pid));
await dispatch(await boot('config', { setup }));`;

/** Resolves once the request is on its way, on a connection of its own. */
async function ask(url: string) {
  const request = get(url, { agent: false, signal: AbortSignal.timeout(20_000) });
  const answer = once(request, 'response').then(
    ([response]) => text(response),
    (error) => error.code as string,
  );
  await once(request, 'finish');
  return { answer };
}

async function start(workers: number) {
  const site = startScript(SITE, { env: { PORT: await freePort(), SERVER_WORKERS: workers } });
  const url = await site.url();
  const pids = new Set<number>();
  await vi.waitUntil(async () => pids.add(Number(await (await ask(url)).answer)).size === workers, {
    timeout: 20_000,
  });
  return { site, url, pids: [...pids] };
}

/** As a process that is too busy to take a connection. Gives the function that lets it go on. */
function freeze(pid: number) {
  let isFrozen = process.kill(pid, 'SIGSTOP');
  const thaw = (signal: NodeJS.Signals) => {
    if (isFrozen) process.kill(pid, signal);
    isFrozen = false;
  };
  onTestFinished(() => thaw('SIGKILL'));
  return thaw;
}

describe('a connection that no process has taken yet', { timeout: 90_000 }, () => {
  it.each([1, 2])('is served after SIGTERM, with %i workers', async (workers) => {
    const { site, url, pids } = await start(workers);
    const thaws = pids.map(freeze);
    const waiting = await Promise.all(Array.from({ length: 30 }, () => ask(url)));
    site.process.kill('SIGTERM');
    for (const thaw of thaws) thaw('SIGCONT');

    const answers = await Promise.all(waiting.map(({ answer }) => answer));
    expect(answers.filter((answer) => !pids.includes(Number(answer)))).toEqual([]);
    expect((await site.ended).code).toBe(0);
  });

  it('is closed, not left hanging, when the worker that was to take it dies', async () => {
    const { url, pids } = await start(2);
    const thaw = freeze(pids[0]!);
    const waiting = await Promise.all(Array.from({ length: 6 }, () => ask(url)));
    const answers: string[] = [];
    const all = Promise.all(waiting.map(async ({ answer }) => answers.push(await answer)));
    await vi.waitUntil(() => answers.length >= 5, { timeout: 20_000 });

    thaw('SIGKILL');
    await all;
    expect(answers).toEqual([...Array(5).fill(String(pids[1])), 'ECONNRESET']);
  });
});
