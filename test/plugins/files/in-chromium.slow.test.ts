import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { findProgram } from '../../helpers/machine.ts';
import { FORM_APP } from './form-app.ts';
import { bootFiles } from './helpers.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"><script>localStorage.ran = 1</script></svg>`;

it.skipIf(!executablePath)(
  'keeps a file through a failed form, and runs no page or SVG',
  async () => {
    const app = await bootFiles({}, FORM_APP);
    await app.migrate();
    const site = await app.fastify.listen({ host: '127.0.0.1', port: 0 });
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const send = async (title: string, name?: string, content = '') => {
      if (name) {
        await page.goto(`${site}/new`);
        await page
          .getByLabel('Photo')
          .setInputFiles({ name, mimeType: 'image/png', buffer: Buffer.from(content) });
      }
      await page.getByLabel('Title').fill(title);
      await Promise.all([page.waitForEvent('load'), page.getByText('Submit').click()]);
    };

    await send('First', 'page.png', '<html><script>localStorage.ran = 1</script>');
    await send('First', 'drawing.svg', SVG);
    expect(await page.getByLabel('drawing.svg').isChecked()).toBe(true);
    await send('Second');
    expect(await page.content()).toContain('"photo":"drawing.svg"');

    await page.goto(`${site}/new`);
    for (const [id, name] of [
      [1, 'page.png'],
      [2, 'drawing.svg'],
    ]) {
      const download = page.waitForEvent('download');
      await page.evaluate(`location = '/tickets/${id}/photo'`);
      expect((await download).suggestedFilename()).toBe(name);
    }
    const shown = `(async (image) => { image.src = '/tickets/2/photo'; await image.decode(); return image.width; })(new Image())`;
    expect(await page.evaluate(shown)).toBe(7);
    expect(await page.evaluate('localStorage.length')).toBe(0);
  },
  120_000,
);
