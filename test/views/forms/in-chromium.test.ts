import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';
import { findProgram } from '../../helpers/machine.ts';
import { formApp } from './form-page.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

const FIELDS = `
  title: field.string().check((title) => title !== 'Taken', 'Choose another.'),
  notes: field.string().optional(),
  price: field.currency(),
  day: field.date(),
  startsAt: field.dateTime(),
  opens: field.time(),
  listed: field.boolean().default(true),
  agreed: field.boolean().widget('radio').optional(),
  insured: field.boolean().widget('radio'),
  state: field.enum(['draft', 'in_review']),
  size: field.enum([1, 2]).widget('radio'),
  colours: field.array(field.enum(['red', 'blue'])).optional(),
  tags: field.array(field.string()),
  phones: field.array(field.object({ number: field.string(), mobile: field.boolean() })),
  home: field.object({ city: field.string(), country: field.string().default('DE') }).optional(),
  cover: field.file().optional()`;

const STORED = {
  title: '"><script>alert(1)</script>',
  notes: '\nTwo\nlines',
  price: '12.50',
  day: '2024-02-29',
  startsAt: '2024-07-01T22:30:15.000Z',
  opens: '09:00:00',
  listed: true,
  agreed: null,
  insured: true,
  state: 'in_review',
  size: 2,
  colours: ['blue'],
  tags: ['a', 'b'],
  phones: [{ number: '1', mobile: true }],
  home: null,
};

describe.skipIf(!executablePath)('a form in Chromium', { timeout: 60_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  }, 60_000);
  afterAll(() => browser?.close(), 60_000);

  async function open() {
    const template = "<meta charset=utf-8><%= it.form('save', { values: it.values }) %>";
    const app = await formApp(FIELDS, template, {
      route: 'method: PATCH, filter: csrf',
      values: `{ ...${JSON.stringify(STORED)}, startsAt: new Date('${STORED.startsAt}') }`,
      settings: { system: { timezone: 'Europe/Berlin' } },
    });
    const url = await app.fastify.listen({ host: '127.0.0.1', port: 0 });
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(`${url}/form`);
    const submit = async () => {
      const click = () => page.getByRole('button', { name: 'Submit' }).click();
      const [response] = await Promise.all([page.waitForNavigation(), click()]);
      return response!;
    };
    return { page, url, submit };
  }

  it('gives back what it began with', async () => {
    const { page, submit } = await open();
    expect(await page.getByLabel('Starts at').inputValue()).toBe('2024-07-02T00:30:15');
    expect(await (await submit()).json()).toEqual(STORED);
  });

  it('keeps every change through a refusal', async () => {
    const { page, submit } = await open();
    await page.getByLabel('Title').fill('Taken');
    await page.getByLabel('Listed').uncheck();
    await page.getByLabel('State').selectOption({ label: 'Draft' });
    await page.getByLabel('Blue').uncheck();
    await page.getByLabel('Tags 3').fill('c');
    await page.getByLabel('Number').nth(1).fill('2');
    await page.getByLabel('City').fill('Köln');
    expect((await submit()).status()).toBe(422);

    await page.locator('[name=title][aria-invalid]:focus').waitFor();
    const message = await page.getByLabel('Title').getAttribute('aria-describedby');
    expect(await page.locator(`#${message}`).textContent()).toBe('Choose another.');
    await page.getByLabel('Title').fill('Free');
    const file = { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('text') };
    await page.getByLabel('Cover').setInputFiles(file);
    expect(await (await submit()).json()).toEqual({
      ...STORED,
      title: 'Free',
      listed: false,
      state: 'draft',
      colours: [],
      tags: ['a', 'b', 'c'],
      phones: [...STORED.phones, { number: '2', mobile: false }],
      home: { city: 'Köln', country: 'DE' },
      cover: expect.objectContaining({ name: 'a.txt', size: 4 }),
    });
  });

  it('searches with the query of its params, and shows the defaults that are in force', async () => {
    const app = await bootApp(
      withController(
        'search: { route: /search, controller: TestController@search, request: Search }',
        "search({ dto }) { return this.renderHtml(200, { found: JSON.stringify(dto) }, 'search', null); }",
        {
          'app/dtos/search.js': `import { dto, field } from 'neuron-mvc';
            export class Search extends dto({ words: field.string().optional(), shop: field.string().optional(),
              inStock: field.boolean().default(true), order: field.enum(['new', 'cheap']).default('new') }) {}`,
          'views/test/search.eta': `<output><%= it.found %></output>
            <%= it.form('search', { params: { shop: 'a&b', words: 'old' }, except: ['shop'] }) %>`,
        },
      ),
    );
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(
      `${await app.fastify.listen({ host: '127.0.0.1', port: 0 })}/search?words=cats`,
    );
    const search = async () => {
      await Promise.all([page.waitForNavigation(), page.getByRole('button').click()]);
      return JSON.parse(await page.locator('output').innerText());
    };
    const expected = { words: 'cats', shop: 'a&b', inStock: true, order: 'new' };
    expect(await search()).toEqual(expected);
    await page.getByLabel('In stock').uncheck();
    await search();
    expect(await search()).toEqual({ ...expected, inStock: false });
  });

  it('is refused when a page of another origin sends it, on a page that keeps its style', async () => {
    const { page, submit } = await open();
    const other = await open();
    await page
      .locator('form')
      .evaluate((form, to) => form.setAttribute('action', to), `${other.url}/save`);
    expect((await submit()).status()).toBe(403);
    expect(await page.locator('main').textContent()).toContain('a page of another site');
    expect(await page.evaluate("getComputedStyle(document.querySelector('main')).maxWidth")).toBe(
      '832px',
    );
  });
});
