import { describe, expect, it } from 'vitest';
import { bootDemo, GIF, PNG, publish } from '../helpers/demo.ts';

const TEXT = { title: 'Title', body: 'Text' };
const png = () => new File([PNG], 'cover.png');

describe('covers of the demo', () => {
  it('are named and served by their content, whatever the sender claims', async () => {
    const { member, client, covers } = await bootDemo();
    const cover = new File([PNG], '../../page.html', { type: 'text/html' });
    const path = await publish(await member('author'), { cover });

    expect(covers()).toEqual([expect.stringMatching(/^[\da-f-]{36}\.png$/)]);
    const address = `/covers/${covers()[0]}`;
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
    const [first] = covers();

    await author.put(path, { form: TEXT });
    expect((await author.get(path)).text).toContain(first);
    expect(covers()).toEqual([first]);

    await author.put(path, { form: { ...TEXT, cover: new File([GIF], 'cover.gif') } });
    expect(covers()).toEqual([expect.stringMatching(/\.gif$/)]);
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
    expect(covers()).toEqual([(await author.get(`/api${path}`)).json<any>().cover]);
  });

  it('stay as they were when the database refuses the edit', async () => {
    const { member, covers } = await bootDemo();
    const author = await member('author');
    const path = await publish(author, { cover: png() });
    const before = covers();
    const response = await author.put(path, { form: { ...TEXT, body: 'a\0b', cover: png() } });
    expect(response.status).toBe(422);
    expect(covers()).toEqual(before);
  });
});
