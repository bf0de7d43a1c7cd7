import { job } from 'neuron-mvc/jobs';
import { chromium } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { expectSound, neuron, newApp, read } from '../../cli/generators/generated-app.ts';
import { appFolder } from '../../helpers/boot-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { writeFiles } from '../../helpers/temp-folder.ts';
import { until, useBackend } from './job-app.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
const HOSTILE = '<img src=x onerror=alert(1)>\u001b[2J';
const broken = job({ attempts: 1, run: (_: object) => Promise.reject(new Error(HOSTILE)) });

describe('an operator', () => {
  const backend = useBackend('sqlite');

  async function withFailures(files = {}) {
    const worker = await backend.boot({ broken });
    const ids: string[] = [];
    for (const n of [1n, 2n, 3n]) ids.push((await worker.jobs.enqueue(broken, { n }))!);
    worker.work();
    await until(worker.states).toEqual(['failed', 'failed', 'failed']);
    await worker.close();
    return { ids, app: await backend.boot({ broken }, {}, files) };
  }

  it('lists, retries and discards jobs with commands', async () => {
    const { app, ids } = await withFailures();
    const run = (...args: string[]) =>
      runNeuron(app.basePath, args, { env: { DATABASE_URL: backend.url } });
    const [text, json, unknownQueue] = await Promise.all([
      run('jobs:list'),
      run('jobs:list', '--state', 'failed', '--limit', '1', '--json'),
      run('jobs:work', 'defualt'),
    ]);
    expect(text.stdout).toMatch(/^default +0 +0 +0 +3 +0 s$/m);
    expect(text.stdout).toMatch(
      new RegExp(`^${ids[0]} +broken +default +failed +1 .*Error: <img`, 'm'),
    );
    expect(text.stdout).not.toContain('\u001b');
    expect(JSON.parse(json.stdout)).toMatchObject({
      queues: [{ failed: 3 }],
      jobs: [{ name: 'broken', input: { n: { $type: 'BigInt' } } }],
    });
    expect(unknownQueue).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Did you mean "default"?'),
    });

    expect(await run('jobs:retry', ids[0]!, 'nonsense')).toEqual({
      code: 1,
      stdout: 'Retried 1 job.\n',
      stderr: 'No failed or delayed job has the id nonsense.\n',
    });
    expect(await run('jobs:discard', '--failed')).toMatchObject({
      code: 0,
      stdout: 'Discarded 2 jobs.\n',
    });
    expect(await app.jobs.list()).toMatchObject([{ id: ids[0], state: 'waiting' }]);
  });

  it.skipIf(!executablePath)(
    'does so on a page, behind the filters of the application',
    async () => {
      const { app, ids } = await withFailures({
        'app/filters/admin.js': `import { Forbidden } from 'neuron-mvc';
        export default (request) => { if (!request.headers['x-admin']) throw new Forbidden(); };`,
        'app/initializers/jobs.js':
          "export default class { run(app) { app.jobs.mountPage({ route: '/admin/jobs', filters: ['admin', 'csrf'] }); } }",
      });
      expect(() => app.jobs.mountPage({ route: '/open', filters: [] })).toThrow('needs a filter');
      const url = `${await app.fastify.listen({ host: '127.0.0.1', port: 0 })}/admin/jobs`;
      const body = new URLSearchParams({ discard: ids[0]! });
      const refused = [
        fetch(url),
        fetch(url, { method: 'POST', body }),
        fetch(url, { method: 'POST', body, headers: { 'x-admin': '1' } }),
      ];
      expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403]);

      const browser = await chromium.launch({ executablePath });
      onTestFinished(() => browser.close());
      const page = await browser.newPage({ extraHTTPHeaders: { 'x-admin': '1' } });
      await page.goto(url);
      expect(await page.locator('img').count()).toBe(0);
      const row = (text: string) => page.getByRole('row').filter({ hasText: text });
      expect(await row(ids[0]!).innerText()).toContain('<img src=x onerror=alert(1)>');
      await row(ids[0]!).getByRole('button', { name: 'Retry' }).click();
      await row(ids[1]!).getByRole('button', { name: 'Discard' }).click();
      await row(ids[1]!).waitFor({ state: 'detached' });
      await expect
        .poll(() => page.getByRole('row').nth(1).innerText())
        .toMatch(/^default\s+1\s+0\s+0\s+1\s/);
      expect(await app.jobs.list()).toMatchObject([
        { id: ids[2] },
        { id: ids[0], state: 'waiting' },
      ]);
    },
  );
});

describe('the driver redis', () => {
  it('names the package that it needs', async () => {
    const folder = appFolder({
      'config/neuron.yaml': 'system: { plugins: [jobs] }\njobs: { driver: redis }',
      'hooks.js':
        "export const resolve = (name, from, next) => next(name === 'bullmq' ? 'not-installed' : name, from);",
      'hide.js': "import { register } from 'node:module'; register('./hooks.js', import.meta.url);",
    });
    const env = { NODE_OPTIONS: '--import ./hide.js' };
    expect(await runNeuron(folder, ['check'], { env })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('npm install bullmq'),
    });
  });
});

describe('job:generate', () => {
  it('turns jobs on, and writes a job whose input the compiler checks', {
    timeout: 180_000,
  }, async () => {
    const folder = await newApp();
    await neuron(folder, 'job:generate Billing/SendInvoice');
    expect(read(folder, 'config/neuron.yaml')).toContain('plugins: [jobs]');
    writeFiles(folder, {
      'app/typed.ts': `import type { Application } from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';
import sendInvoice from './jobs/billing/send-invoice.ts';

const plain = job({ run: (input: { at: Date }) => input.at });
const bare = job({ run() {} });

export async function enqueue({ jobs }: Application) {
  await jobs.enqueue(plain, { at: new Date() });
  await jobs.enqueue(bare);
  await jobs.enqueue(bare, undefined, { delay: 1 });
  // @ts-expect-error
  await jobs.enqueue(sendInvoice, { id: true });
  // @ts-expect-error
  await jobs.enqueue(sendInvoice);
  // @ts-expect-error
  await jobs.enqueue(plain, { at: 1 });
  // @ts-expect-error
  await jobs.enqueue(bare, { at: 1 });
}
`,
    });
    expect(await expectSound(folder)).toBe(2);
  });
});
