import { describe, expect, it } from 'vitest';
import { bootDemo, publish } from '../helpers/demo.ts';

const titlesIn = (page: string) =>
  [...page.matchAll(/<h2><a [^>]+>(.*?)</g)].map((each) => each[1]);

describe('posts of the demo', () => {
  it('lets only the author edit or delete a post', async () => {
    const { member, client } = await bootDemo();
    const [author, other] = [await member('author'), await member('other')];
    const path = await publish(author);
    const form = { title: 'Taken over', body: 'Text' };
    const attempts = async (visitor: typeof client) => [
      (await visitor.get(`${path}/edit`)).status,
      (await visitor.put(path, { form })).status,
      (await visitor.put(path, { form: {} })).status,
      (await visitor.delete(path)).status,
    ];

    expect(await attempts(other)).toEqual([403, 403, 403, 403]);
    expect(await attempts(client)).toEqual([302, 303, 303, 303]);
    const page = (await other.get(path)).text;
    expect(page).toContain('<h1>First title</h1>');
    expect(page).not.toContain('Edit this post');
    expect(await attempts(author)).toEqual([200, 303, 422, 303]);
    expect((await client.get(path)).status).toBe(404);
  });

  it('takes the author from the session, and refuses a form from another site', async () => {
    const { member } = await bootDemo();
    await member('first');
    const second = await member('second');
    const path = await publish(second, { authorId: 1 });
    expect((await second.get(`/api${path}`)).json()).toMatchObject({ author: { name: 'second' } });
    const headers = { 'sec-fetch-site': 'cross-site' };
    expect((await second.delete(path, { headers })).status).toBe(403);
  });

  it('pages through a tag', async () => {
    const { member, client } = await bootDemo();
    const author = await member('author');
    for (let count = 1; count <= 7; count++) {
      await publish(author, { title: `Post ${count}`, tags: ' C++ & C#, c++ & c#,, ' });
    }
    await publish(author, { title: 'Untagged' });

    const tagLink = /href="(\/posts\?tag=[^"]+)">c\+\+ &amp; c#</.exec(
      (await client.get('/')).text,
    );
    const first = (await client.get(tagLink![1]!)).text;
    expect(titlesIn(first)).toEqual([7, 6, 5, 4, 3, 2].map((count) => `Post ${count}`));
    const older = /href="([^"]+)" rel="next"/.exec(first)![1]!.replace('&amp;', '&');
    expect(titlesIn((await client.get(older)).text)).toEqual(['Post 1']);
  });

  it.each([
    ['/posts?page=9007199254740991', 200],
    ['/posts?page=0', 400],
    ['/posts?tag=%00', 200],
    ['/posts/abc', 404],
    ['/posts/99999999999999999999', 404],
    ['/', 200],
    ['/feed.xml', 200],
  ])('answers %s of an empty blog with %i', async (path, status) => {
    const { client } = await bootDemo();
    expect((await client.get(path)).status).toBe(status);
  });

  it.each([
    ['a, b, c, d, e, f', 'Choose at most 5 tags.'],
    ['x'.repeat(31), 'A tag has at most 30 characters.'],
  ])('refuses the tags %s, and keeps them in the form', async (tags, message) => {
    const author = await (await bootDemo()).member('author');
    const response = await author.post('/posts', { form: { title: 'Title', body: 'Text', tags } });
    expect(response.status).toBe(422);
    expect(response.text).toContain(message);
    expect(response.text).toContain(`value="${tags}"`);
  });
});

describe('comments of the demo', () => {
  it('lets its author or the author of the post delete one, and nobody else', async () => {
    const { member, client } = await bootDemo();
    const [author, reader, other] = [await member('a'), await member('b'), await member('c')];
    const path = await publish(author);
    const ownPath = await publish(other);
    for (const body of ['Comment one', 'Comment two']) {
      await reader.post(`${path}/comments`, { form: { body } });
    }

    expect((await other.delete(`${path}/comments/1`)).status).toBe(403);
    expect((await other.delete(`${ownPath}/comments/1`)).status).toBe(404);
    expect((await client.get(path)).text).toMatch(/Comment one.*Comment two/s);
    await reader.delete(`${path}/comments/1`);
    await author.delete(`${path}/comments/2`);
    expect((await client.get(path)).text).not.toMatch(/Comment (one|two)/);
  });

  it('shows an invalid comment again under its post, and wants a sign-in', async () => {
    const { member, client } = await bootDemo();
    const author = await member('author');
    const path = await publish(author);
    const body = 'x'.repeat(5001);
    const response = await author.post(`${path}/comments`, { form: { body } });
    expect(response.status).toBe(422);
    for (const part of ['<h1>First title</h1>', 'Comment must be at most 5000 characters.', body]) {
      expect(response.text).toContain(part);
    }
    const anonymous = await client.post(`${path}/comments`, { form: { body: 'Hello' } });
    expect(anonymous.headers.location).toBe('/sign-in');
  });

  it('leads to the page that has the new comment, and limits a flood', async () => {
    const author = await (await bootDemo()).member('author');
    const path = await publish(author);
    const responses = [];
    for (let count = 1; count <= 30; count++) {
      responses.push(await author.post(`${path}/comments`, { form: { body: `Number ${count}` } }));
    }
    expect(responses[19]!.headers.location).toBe(`${path}#comment-20`);
    expect(responses[20]!.headers.location).toBe(`${path}?page=2#comment-21`);
    expect((await responses[20]!.follow()).text).toContain('Number 21');
    expect(responses.slice(-2).map(({ status }) => status)).toEqual([303, 429]);
  });
});
