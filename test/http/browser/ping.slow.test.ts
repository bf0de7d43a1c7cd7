import { HttpResponse } from 'neuron-mvc';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { listen } from '../../helpers/raw-http.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

it.skipIf(!executablePath)(
  "refuses the ping of another origin's link under *, and admits its script's JSON",
  { timeout: 120_000 },
  async () => {
    const answers: unknown[] = [];
    const app = await bootApp(
      {},
      {
        settings: { cors: { origins: ['*'] } },
        setup(app) {
          app.route({ route: '/pay', method: 'POST' }, () => 'paid');
          app.fastify.addHook('onResponse', async ({ method, headers }, { statusCode }) => {
            if (method === 'POST') answers.push([headers['content-type'], statusCode]);
          });
        },
      },
    );
    const pay = `${await listen(app)}/pay`;
    const link = () =>
      new HttpResponse(200, `<a href="/?next" ping="${pay}">Go</a>`).header(
        'Content-Type',
        'text/html',
      );
    const other = await bootApp({}, { setup: (app) => app.route({ route: '/' }, link) });
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(await listen(other));

    const json = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' };
    await page.evaluate(async ([url, init]: any) => void (await fetch(url, init)), [pay, json]);
    await page.click('a');
    await expect
      .poll(() => answers, { timeout: 30_000 })
      .toEqual([
        ['application/json', 200],
        ['text/ping', 403],
      ]);
  },
);
