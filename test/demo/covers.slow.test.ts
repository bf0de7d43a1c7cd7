import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestClient } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { Post } from '../../app/models/post.ts';
import { adoptCovers } from '../../app/services/adopt-covers.ts';
import { bootDemo, GIF, PNG, publish } from '../helpers/demo.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const TEXT = { title: 'Title', body: 'Text' };
const png = () => new File([PNG], 'cover.png');
const nameAt = async (client: TestClient, path: string) =>
  (await client.get(`/api${path}`)).json<any>().cover;

describe('covers of the demo', () => {
  it('are named and served by their content, whatever the sender claims', async () => {
    const { member, client, covers } = await bootDemo();
    const cover = new File([PNG], '../../page.html', { type: 'text/html' });
    const path = await publish(await member('author'), { cover });

    expect(covers()).toEqual([PNG]);
    const address = `/covers/${await nameAt(client, path)}`;
    expect(address).toMatch(/^\/covers\/[\da-f-]{36}\.png$/);
    expect((await client.get(path)).text).toContain(`src="${address}"`);
    const image = await client.get(address);
    expect(image.bytes).toEqual(PNG);
    expect(image.headers).toMatchObject({
      'content-type': 'image/png',
      'x-content-type-options': 'nosniff',
      'cache-control': 'public, max-age=31536000, immutable',
    });
  });

  it.each([
    ['HTML', '<!doctype html><script>alert(1)</script>'],
    ['SVG', '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'],
    ['more than 5 MB', Buffer.concat([PNG, Buffer.alloc(5 * 2 ** 20)])],
  ])('cannot be %s', async (_kind, content) => {
    const { member, covers } = await bootDemo();
    const cover = new File([content], 'cover.png', { type: 'image/png' });
    const response = await (await member('author')).post('/posts', { form: { ...TEXT, cover } });
    expect(response.status).toBe(422);
    expect(response.text).toMatch(/class="field-error"[^>]*>Cover must/);
    expect(covers()).toEqual([]);
  });

  it('stay through an edit, and go when replaced, removed or left without a post', async () => {
    const { member, covers } = await bootDemo();
    const author = await member('author');
    const path = await publish(author, { cover: png() });
    const first = await nameAt(author, path);

    await author.put(path, { form: TEXT });
    expect((await author.get(path)).text).toContain(first);
    expect(covers()).toEqual([PNG]);

    await author.put(path, { form: { ...TEXT, cover: new File([GIF], 'cover.gif') } });
    expect(covers()).toEqual([GIF]);
    expect((await author.get(`/covers/${first}`)).status).toBe(404);

    await author.put(path, { form: { ...TEXT, removeCover: true } });
    expect(covers()).toEqual([]);
    expect((await author.get(path)).text).not.toContain('/covers/');

    await author.put(path, { form: { ...TEXT, cover: png() } });
    expect(covers()).toHaveLength(1);
    await author.delete(path);
    expect(covers()).toEqual([]);
  });

  it('leave one file behind when several edits arrive at once', async () => {
    const { member, covers } = await bootDemo();
    const author = await member('author');
    const path = await publish(author, { cover: png() });
    await Promise.all(
      [1, 2, 3, 4].map(() => author.put(path, { form: { ...TEXT, cover: png() } })),
    );
    expect(covers()).toEqual([(await author.get(`/covers/${await nameAt(author, path)}`)).bytes]);
  });

  it('keep their addresses when they move from the folder into the store', async () => {
    const folder = tempFolder();
    const { app, member, covers } = await bootDemo({ blog: { covers_path: folder } });
    const author = await member('author');
    const [path] = [await publish(author), await publish(author)];
    await Post.where('id', 1).update({ cover: 'stored.png' });
    await Post.where('id', 2).update({ cover: 'lost.png' });
    writeFileSync(join(folder, 'stored.png'), PNG);
    const { updatedAt } = await Post.findOrFail(1);

    await Promise.all([adoptCovers(app), adoptCovers(app)]);

    const image = await author.get('/covers/stored.png');
    expect([image.bytes, image.headers['content-type']]).toEqual([PNG, 'image/png']);
    expect((await Post.findOrFail(1)).updatedAt).toEqual(updatedAt);
    expect([covers(), readdirSync(folder)]).toEqual([[PNG], []]);
    await author.delete(path);
    expect(covers()).toEqual([]);
  });

  it('stay as they were when the database refuses the edit', async () => {
    const { member, covers } = await bootDemo();
    const author = await member('author');
    const path = await publish(author, { cover: png() });
    const before = covers();
    const response = await author.put(path, {
      form: { ...TEXT, body: 'a\0b', cover: new File([GIF], 'cover.gif') },
    });
    expect(response.status).toBe(422);
    expect(covers()).toEqual(before);
  });
});
