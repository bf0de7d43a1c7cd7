import fc from 'fast-check';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { findProgram } from '../../helpers/machine.ts';
import { listen } from '../../helpers/raw-http.ts';
import { formApp } from './form-page.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

const unit = fc.constantFrom(...'a <>&"\'\n\té+%=[{', '🍵', '&amp;', '</textarea>');
const text = fc.string({ unit, minLength: 1, maxLength: 6 });
const one = fc.constantFrom;
const twoDigits = (max: number) => fc.nat(max).map((number) => String(number).padStart(2, '0'));
const instant = fc.oneof(
  fc.date({ min: new Date('0002-01-01'), max: new Date('9998-12-31'), noInvalidDate: true }),
  // Half past two in Berlin, twice.
  one(new Date('2024-10-27T00:30Z'), new Date('2024-10-27T01:30Z')),
);
const number = fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((each) => each + 0);

/** Each kind of field, with the values that it may have stored. */
const KINDS: Record<string, [string, fc.Arbitrary<unknown>]> = {
  line: ['string()', text],
  lines: ["string().length({ max: 3 }).widget('textarea')", one('a\nb', '\n\n\n')],
  unseen: ["string().widget('hidden')", text],
  email: ['email()', one('a@example.com', "O'Neil+x@sub.example.org")],
  url: ['url()', fc.webUrl({ withQueryParameters: true })],
  uuid: ['uuid()', fc.uuid({ version: 4 })],
  ip: ['ipAddress()', fc.ipV4()],
  person: ['name()', one('Zoë', "d'Arc")],
  phone: ['phoneNumber()', one('555-123-4567')],
  ein: ['ein()', one('12-3456789')],
  upc: ['upc()', one('036000291452')],
  base64: ['base64()', fc.base64String({ minLength: 4 })],
  image: ['image()', one('data:image/gif;base64,R0lGODlhAQABAAAAACw=')],
  whole: ['integer()', fc.maxSafeInteger()],
  float: ['float()', number],
  numeric: ['numeric()', number],
  price: [
    'currency()',
    fc.tuple(fc.bigInt(1n, 10n ** 20n), twoDigits(99)).map((parts) => parts.join('.')),
  ],
  day: ["date({ format: 'd/m/Y' })", instant.map((date) => date.toISOString().slice(0, 10))],
  moment: ['dateTime()', instant],
  time: [
    'time()',
    fc.tuple(twoDigits(23), twoDigits(59), one('00', '07')).map((parts) => parts.join(':')),
  ],
  flag: ['boolean()', fc.boolean()],
  answer: ["boolean().widget('radio')", fc.boolean()],
  state: ["enum(['draft', ' in  review'])", one('draft', ' in  review')],
  category: ['integer()', one(1, 2, 99)],
  shelf: ["string().widget('radio')", fc.oneof(one('a'), text)],
  labels: ['array(field.string())', one(['a'], ['a', 'gone'], ['gone', 'too'])],
  tags: ['array(field.string())', fc.array(text, { minLength: 1, maxLength: 3 })],
  ticks: ['array(field.boolean())', fc.array(fc.boolean(), { maxLength: 2 })],
  rows: [
    'array(field.object({ name: field.string(), on: field.boolean() }))',
    fc.array(fc.record({ name: text, on: fc.boolean() }), { minLength: 1, maxLength: 2 }),
  ],
  home: ['object({ city: field.string() })', fc.record({ city: text })],
};
const OPTIONS =
  "{ category: { options: [1, 2] }, shelf: { options: ['a', 'b'] }, labels: { options: ['a', 'b'] } }";

const fields: Record<string, [string, fc.Arbitrary<unknown>]> = {
  ...KINDS,
  secret: ['string().sensitive().optional()', text],
  password: ['string().optional()', text],
  anything: ['any().optional()', fc.oneof(text, one<unknown>(5, false, { a: [1] }))],
  empty: ['string().optional()', one('', 'a', null)],
  emptyEmail: ['email().optional()', one('', null)],
  emptyInside: [
    'object({ a: field.string(), b: field.string().optional() })',
    one({ a: 'a', b: '' }),
  ],
  cover: ['file().optional()', one('covers/1.png')],
};
for (const [name, [declared, values]] of Object.entries(KINDS)) {
  fields[`${name}Maybe`] = [`${declared}.optional()`, fc.option(values, { freq: 2 })];
}

it.skipIf(!executablePath)(
  'a form that Chromium sends back untouched passes its guard and changes nothing',
  { timeout: 120_000 },
  async () => {
    const app = await formApp(
      Object.entries(fields)
        .map(([name, [declared]]) => `${name}: field.${declared}`)
        .join(),
      `<meta charset=utf-8><%= it.form('save', { values: it.values, fields: ${OPTIONS} }) %>`,
      {
        values: "this.app.registry.get('stored')",
        settings: { system: { timezone: 'Europe/Berlin' } },
      },
    );
    const url = await listen(app);
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();

    const records = fc.record(
      Object.fromEntries(Object.entries(fields).map(([name, [, values]]) => [name, values])),
    );
    for (const stored of fc.sample(records, { seed: 14, numRuns: 12 })) {
      app.registry.set('stored', stored);
      await page.goto(`${url}/form`);
      expect(
        await page.$$eval(':is(input, select, textarea):invalid', (all) =>
          all.map((each) => each.outerHTML),
        ),
      ).toEqual([]);
      const [response] = await Promise.all([
        page.waitForResponse('**/save'),
        page.$eval('form', (form) => form.requestSubmit()),
      ]);
      await page.waitForURL('**/save');
      expect(await page.locator('.field-error, .form-errors').allTextContents()).toEqual([]);
      const before = JSON.parse(JSON.stringify(stored));
      expect({ ...before, ...(await response.json()) }).toEqual(before);
    }
  },
);
