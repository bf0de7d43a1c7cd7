import { expect, it } from 'vitest';
import { BROWSER, closeAndReadLog } from '../../helpers/boot-app.ts';
import { formApp } from '../../views/forms/form-page.ts';

function post(app: any, fields: [string, string | Blob, string?][], headers = {}) {
  const payload = new FormData();
  for (const field of fields) (payload.append as any)(...field);
  return app.inject({ method: 'POST', url: '/save', payload, headers });
}

it('takes JSON for an object, as text or as a Blob', async () => {
  const app = await formApp(`
    meta: field.object({ size: field.integer(), on: field.boolean().default(true) }),
    rows: field.array(field.object({ a: field.string() })).optional()`);
  const blob = new Blob(['{"size":2}'], { type: 'application/json' });
  for (const meta of ['{"size":2}', blob]) {
    const response = await post(app, [
      ['meta', meta],
      ['rows', '{"a":"x"}'],
      ['rows', '{"a":"y"}'],
    ]);
    expect(response.json()).toEqual({
      meta: { size: 2, on: true },
      rows: [{ a: 'x' }, { a: 'y' }],
    });
  }
  expect((await post(app, [['meta', '{"size":"x"}']])).json().errors).toHaveProperty(['meta.size']);
  expect((await post(app, [['meta', '{"size"']])).json().errors).toHaveProperty('meta');
});

it("knows Office's older formats, and warns at boot of a type that it cannot know", async () => {
  const app = await formApp(`
    sheet: field.file({ types: ['application/vnd.ms-excel'] }),
    more: field.array(field.file({ types: ['image/*', 'image/jpg', 'font/*'] })).optional()`);
  const compound = new Blob([Buffer.from('d0cf11e0a1b11ae10000', 'hex')]);
  expect((await post(app, [['sheet', compound, 'a.xls']])).json().sheet.type).toBe(
    'application/vnd.ms-excel',
  );
  expect((await post(app, [['sheet', new Blob(['\0MZ']), 'a.xls']])).statusCode).toBe(400);
  expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual([
    expect.stringMatching(/"more" allows image\/jpg.*Did you mean "image\/jpeg"/),
    expect.stringContaining('allows font/*, which no upload is recognised as'),
  ]);
});

it('keeps a choice that is no longer offered while another field is corrected', async () => {
  const template = "<%= it.form('save', { fields: { shelf: { options: ['a'] } } }) %>";
  const app = await formApp('shelf: field.string(), count: field.integer()', template);
  const { body } = await post(
    app,
    [
      ['shelf', 'gone'],
      ['count', 'x'],
    ],
    BROWSER,
  );
  expect(body).toContain('<option value="gone" selected>gone</option>');
});
