import { expect, it } from 'vitest';
import { BROWSER } from '../../helpers/boot-app.ts';
import { formApp } from './form-page.ts';

const FIELDS = `
  count: field.integer(), password: field.string().optional(), note: field.string().optional(),
  tags: field.array(field.string()).optional(),
  rows: field.array(field.object({ name: field.string(), note: field.string().optional() }, { unknownKeys: 'refuse' }))`;
const ROW = { name: 'a', note: '' };
const STORED = { count: 1, password: 'hash', note: '', tags: null, rows: [ROW] };

it('reads a blank as the form that showed it meant it, and otherwise as null', async () => {
  const app = await formApp(FIELDS, "<%= it.form('save', { values: it.values }) %>", {
    values: JSON.stringify(STORED),
  });
  const inputsOf = (page: string) =>
    Object.fromEntries(
      page
        .match(/<input [^>]*>/g)!
        .map((tag) => [/name="(.*?)"/.exec(tag)![1], /value="(.*?)"/.exec(tag)?.[1] ?? '']),
    );
  const save = (inputs: Record<string, string>) =>
    app.inject({
      method: 'POST',
      url: '/save',
      headers: { ...BROWSER, 'content-type': 'application/x-www-form-urlencoded' },
      payload: String(new URLSearchParams(inputs)),
    });
  const inputs = inputsOf((await app.inject('/form')).body);
  const { password: _, ...unchanged } = STORED;
  expect((await save(inputs)).json()).toEqual(unchanged);

  const shownAgain = inputsOf((await save({ ...inputs, count: 'x' })).body);
  expect((await save({ ...shownAgain, count: '1' })).json()).toEqual(unchanged);

  const edits = { password: 'new', note: 'b', 'tags[0]': 'c' };
  const withRowCleared = { ...inputs, ...edits, 'rows[1][_blank][note]': 'text' };
  expect((await save(withRowCleared)).json()).toEqual({
    ...STORED,
    password: 'new',
    note: 'b',
    tags: ['c'],
  });

  const byHand = { count: '1', password: '', note: '', 'rows[0][name]': 'a' };
  expect((await save(byHand)).json()).toMatchObject({ password: null, note: null });
  const forged = await save({ ...byHand, count: '', '_blank[count]': 'absent' });
  expect(forged.statusCode).toBe(422);
});
