import { describe, expect, it } from 'vitest';
import { bootDemo, publish } from '../helpers/demo.ts';

const LISTS = ['/', '/posts', '/posts?tag=news', '/feed.xml', '/api/posts'];
const ALL = [...LISTS, '/posts/1', '/api/posts/1'];

async function blog() {
  const demo = await bootDemo();
  const author = await demo.member('author');
  await publish(author, { tags: 'news, stale' });

  /** The pages that show `text` to an anonymous visitor. It leaves all of them cached. */
  async function showing(text: string) {
    const paths = [];
    for (const path of ALL) {
      const page = await demo.client.get(path);
      if (page.text.includes(text)) paths.push(path);
      if (page.status === 404) continue;
      expect((await demo.client.get(path)).headers['x-cache'], path).toBe('HIT');
    }
    return paths;
  }
  expect(await showing('First title')).toEqual(ALL);
  return { ...demo, author, showing };
}

describe('cached pages of the demo', () => {
  it('show a new post, while the page of another stays cached', async () => {
    const { author, client, showing } = await blog();
    await publish(author, { title: 'Second title', tags: 'news' });
    expect((await client.get('/posts/1')).headers['x-cache']).toBe('HIT');
    expect(await showing('Second title')).toEqual(LISTS);
  });

  it('show an edit, also of the tags alone, and lose a deleted post', async () => {
    const { author, showing } = await blog();
    const form = { title: 'New title', body: 'First body', tags: 'news, stale' };
    await author.put('/posts/1', { form });
    expect(await showing('New title')).toEqual(ALL);

    await author.put('/posts/1', { form: { ...form, tags: 'news, renewed' } });
    expect(await showing('renewed')).toEqual(ALL);
    expect(await showing('stale')).toEqual([]);

    await author.delete('/posts/1');
    expect(await showing('New title')).toEqual([]);
    expect(await showing('renewed')).toEqual([]);
  });

  it('show a comment and its count, until it is deleted', async () => {
    const { author, showing } = await blog();
    await author.post('/posts/1/comments', { form: { body: 'A remark' } });
    expect(await showing('A remark')).toEqual(['/posts/1']);
    expect(await showing('1 comment')).toEqual(['/', '/posts', '/posts?tag=news', '/posts/1']);
    expect(await showing('"commentsCount":1')).toEqual(['/api/posts', '/api/posts/1']);

    await author.delete('/posts/1/comments/1');
    expect(await showing('A remark')).toEqual([]);
    expect(await showing('1 comment')).toEqual([]);
  });

  it('show the writes of the API', async () => {
    const { program, showing } = await blog();
    const writer = await program('program');
    await writer.post('/api/posts', { json: { title: 'Posted', body: 'Text', tags: ['news'] } });
    expect(await showing('Posted')).toEqual(LISTS);
    await writer.put('/api/posts/2', { json: { title: 'Revised', body: 'Text', tags: ['news'] } });
    expect(await showing('Revised')).toEqual(LISTS);
    await writer.delete('/api/posts/2');
    expect(await showing('Revised')).toEqual([]);
  });

  it('exist under no spelling of an id that an edit would miss', async () => {
    const { client } = await blog();
    for (const path of ['/posts/01', '/posts/1.0', '/posts/+1', '/api/posts/01']) {
      expect((await client.get(path)).status, path).toBe(404);
    }
  });
});
