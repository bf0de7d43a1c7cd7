import { join } from 'node:path';
import { bootForTest, type TestClient } from 'neuron-mvc/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { appFolder, BROWSER } from '../../helpers/boot-app.ts';
import { FORM_APP } from './form-app.ts';
import { file, onDisk } from './helpers.ts';

async function start(files = {}, requests = {}) {
  const folder = appFolder(FORM_APP);
  const settings = { files: { url: 'file:storage/files', ...files }, requests };
  const booted = await bootForTest({ config: join(folder, 'config'), settings, env: {} });
  return { ...booted, kept: () => onDisk(folder).filter((path) => path.includes('uploads')) };
}

/** With the values of the ticked boxes, by their names. */
async function submit(client: TestClient, form: object, headers = {}) {
  const response = await client.post('/tickets', {
    form: form as never,
    headers: { ...BROWSER, ...headers },
  });
  const boxes: Record<string, string[]> = {};
  for (const [, name, value] of response.text.matchAll(
    /name="([^"]+)" value="(kept:[^"]+)" checked/g,
  ))
    boxes[name!] = [...(boxes[name!] ?? []), value!];
  return { status: response.status, text: response.text, boxes };
}

describe('the uploads of a failed form', () => {
  it('are kept through further failures, until the form is accepted', async () => {
    const { client, kept } = await start();
    const html = file('<html>', 'refused.html');
    const rows = [{ scan: file('s') }];
    const first = await submit(client, {
      title: 'x',
      photo: file('p', '<b>.txt'),
      documents: [file('d1'), html],
      rows,
    });
    expect(first.status).toBe(422);
    expect(first.text).toContain('checked> &lt;b&gt;.txt</label>');
    expect(first.text).not.toMatch(/type="file"[^>]* required/);
    expect(Object.keys(first.boxes)).toEqual(['photo', 'documents[]', 'rows[0][scan]']);
    expect(kept()).toHaveLength(3);

    const again = ({ boxes }: typeof first, title: string, more: File[] = []) =>
      submit(client, {
        title,
        photo: boxes.photo![0],
        documents: [...boxes['documents[]']!, ...more],
        rows: [{ scan: boxes['rows[0][scan]']![0] }],
      });
    const second = await again(first, 'y', [file('d2')]);
    expect(kept()).toHaveLength(4);
    const third = await again(second, 'Good');
    expect(JSON.parse(third.text)).toEqual({
      photo: '<b>.txt',
      documents: ['d1.txt', 'd2.txt'],
      rows: ['s.txt'],
    });
    expect((await client.get('/tickets/1/photo')).text).toBe('p');
    expect(kept()).toEqual([]);
    expect((await again(second, 'Twice')).text).toContain('Photo is no longer kept.');
  });

  it('are kept when the database refuses the record, and give way to a new choice', async () => {
    const { client } = await start();
    await submit(client, { title: 'Taken', photo: file('a') });
    const { boxes, text } = await submit(client, { title: 'Taken', photo: file('b') });
    expect(text).toContain('Title is already taken.');
    const next = await submit(client, { title: 'Free', photo: [boxes.photo![0], file('c')] });
    expect(JSON.parse(next.text).photo).toBe('c.txt');
  });

  it('go only to their sender, in the same tenant, and before they expire', async () => {
    const { client, newClient } = await start();
    const { boxes } = await submit(client, { title: 'x', photo: file('p') });
    const form = { title: 'Good', photo: boxes.photo![0] };
    const stranger = newClient();
    const refused = [await submit(stranger, form), await submit(client, form, { 'x-team': '2' })];
    await submit(stranger, { title: 'x', photo: file('own') });
    refused.push(
      await submit(stranger, form),
      await submit(client, { ...form, photo: 'kept:v1.made-up' }),
    );
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3601_000);
    onTestFinished(() => clock.mockRestore());
    refused.push(await submit(client, form));
    clock.mockRestore();
    for (const { text } of refused) expect(text).toContain('Photo is no longer kept.');
    expect((await submit(client, form)).status).toBe(200);
  });

  it('are not kept when invalid, for a program, or past the limits', async () => {
    const { client, kept } = await start({ max_kept_size: '8kb' }, { max_files: 3 });
    await submit(client, { title: 'Good', photo: file('x'.repeat(201), 'large') });
    await submit(client, { title: 'x', photo: file('p') }, { accept: 'application/json' });
    expect(kept()).toEqual([]);
    const { boxes } = await submit(client, {
      title: 'x',
      photo: file('p'),
      documents: [file('1'), file('2')],
    });
    expect(kept()).toHaveLength(2);
    const documents = [file('1'), file('2'), file('3')];
    expect(
      (await submit(client, { title: 'Good', photo: boxes.photo![0], documents })).status,
    ).toBe(413);
  });
});
