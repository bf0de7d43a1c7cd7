import { expect, it, vi } from 'vitest';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { refusal } from './client.ts';
import { serveConduit } from './serve.ts';

const INSTANT = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const later = (instant: string) => vi.waitUntil(() => Date.now() > Date.parse(instant));

describeEachDatabase('Conduit articles', (dialect) => {
  const site = serveConduit(dialect);
  const authorOf = (username: string) => ({ username, bio: '', image: '', following: false });

  it('publishes an article, with its tags sorted and each once', async () => {
    const text = { title: 'Café: 100% "fair"?', description: '<i>', body: "  a\r\n'; -- 🌊\n" };
    const tagList = ['tea', 'Tea', 'coffee', 'tea'];
    const article = await site.ada.publish({ ...text, tagList, slug: 'mine', authorId: 999 });
    expect(article).toEqual({
      ...text,
      slug: expect.stringMatching(/^cafe-100-fair-[\da-f]{12}$/),
      tagList: ['Tea', 'coffee', 'tea'],
      createdAt: INSTANT,
      updatedAt: article.createdAt,
      favorited: false,
      favoritesCount: 0,
      author: authorOf(site.ada.username),
    });
    expect((await site.guest.get(`/articles/${article.slug}`)).body).toEqual({ article });
  });

  it('gives every title a slug of its own', async () => {
    for (const title of ['Feed', 'Feed', '海', '?', 'ﷺ'.repeat(255), 'long '.repeat(50).trim()]) {
      const { slug } = await site.ada.publish({ title });
      expect((await site.guest.get(`/articles/${slug}`)).body.article.title).toBe(title);
    }
  });

  it('lets several writers bring the same new tags at once', async () => {
    const tagList = ['east', 'north', 'south', 'west'];
    const orders = [tagList, tagList.toReversed(), tagList, tagList.toReversed()];
    const articles = await Promise.all(orders.map((each) => site.ada.publish({ tagList: each })));
    for (const article of articles) expect(article.tagList).toEqual(tagList);
  });

  it('updates what is sent; a new title brings a new slug', async () => {
    let article = await site.ada.publish({ tagList: ['a', 'b'] });
    const update = async (changes: object, slug = article.slug) => {
      await later(article.updatedAt);
      const { body } = await site.ada.put(`/articles/${article.slug}`, { article: changes });
      expect(body.article).toEqual({ ...article, ...changes, slug, updatedAt: INSTANT });
      expect(body.article.updatedAt).not.toBe(article.updatedAt);
      article = body.article;
      expect((await site.guest.get(`/articles/${article.slug}`)).body).toEqual({ article });
    };
    await update({ title: article.title, body: 'The sun too.' });
    await update({ tagList: ['b', 'c'] });
    await update({ tagList: [] });
    await update({ title: 'Waves' }, expect.stringMatching(/^waves-/));
  });

  it('refuses blank, long and ill-typed fields, and stores nothing of them', async () => {
    const article = await site.ada.publish();
    const { articlesCount } = (await site.guest.get('/articles')).body;
    const cases: [string, unknown, string][] = [
      ['title', '', "can't be blank"],
      ['title', 'x'.repeat(256), 'must have at most 255 characters'],
      ['description', '', "can't be blank"],
      ['body', '', "can't be blank"],
      ['body', 7, 'must be text'],
      ['tagList', null, "can't be blank"],
      ['tagList', ['sea', ' '], "can't be blank"],
      ['tagList', 7, 'must be a list'],
      ['tagList', Array(101).fill('sea'), 'must have at most 100 items'],
    ];
    for (const [name, value, reason] of cases) {
      const body = { article: { ...article, [name]: value } };
      const refused = refusal(422, name, reason);
      expect(await site.ada.post('/articles', body)).toMatchObject(refused);
      expect(await site.ada.put(`/articles/${article.slug}`, body)).toMatchObject(refused);
    }
    const unstorable = { article: { ...article, body: 'a\0b', tagList: ['lost'] } };
    expect(await site.ada.put(`/articles/${article.slug}`, unstorable)).toMatchObject({
      status: 422,
      body: { errors: { body: [expect.stringContaining('NUL')] } },
    });
    expect((await site.guest.get('/articles')).body.articlesCount).toBe(articlesCount);
    expect((await site.guest.get(`/articles/${article.slug}`)).body).toEqual({ article });
  });

  it('counts each fan once, and tells each viewer of their own favorite', async () => {
    const { ada, bob, guest } = site;
    const article = await ada.publish();
    const path = `/articles/${article.slug}`;
    const seen = (favorited: boolean, favoritesCount: number) => ({
      article: { ...article, favorited, favoritesCount },
    });
    const answers = await Promise.all([1, 2, 3].map(() => bob.post(`${path}/favorite`)));
    for (const { status, body } of answers) expect([status, body]).toEqual([200, seen(true, 1)]);
    expect((await ada.get(path)).body).toEqual(seen(false, 1));
    expect((await ada.post(`${path}/favorite`)).body).toEqual(seen(true, 2));
    expect((await guest.get(path)).body).toEqual(seen(false, 2));
    expect((await bob.delete(`${path}/favorite`)).body).toEqual(seen(false, 1));
    expect((await bob.delete(`${path}/favorite`)).body).toEqual(seen(false, 1));
  });

  it('adds, lists and deletes comments', async () => {
    const { ada, bob, guest } = site;
    const path = `/articles/${(await ada.publish()).slug}/comments`;
    const first = await bob.post(path, { comment: { body: 'Why twice?' } });
    expect(first.status).toBe(200);
    expect(first.body).toEqual({
      comment: {
        id: expect.any(Number),
        body: 'Why twice?',
        createdAt: INSTANT,
        updatedAt: INSTANT,
        author: authorOf(bob.username),
      },
    });
    const second = await ada.post(path, { comment: { body: 'Two bulges.' } });
    expect((await guest.get(path)).body).toEqual({
      comments: [first.body.comment, second.body.comment],
    });
    const blank = await bob.post(path, { comment: { body: '' } });
    expect([blank.status, blank.body]).toEqual([422, { errors: { body: ["can't be blank"] } }]);
    const deleted = await bob.delete(`${path}/${first.body.comment.id}`);
    expect(deleted).toMatchObject({ status: 204, body: '' });
    expect((await guest.get(path)).body).toEqual({ comments: [second.body.comment] });
  });

  it('lets only the author change or delete', async () => {
    const { ada, bob } = site;
    const article = await ada.publish();
    const path = `/articles/${article.slug}`;
    const { comment } = (await ada.post(`${path}/comments`, { comment: { body: 'Mine' } })).body;
    const forbidden = refusal(403, 'article', 'forbidden');
    expect(await bob.put(path, { article: { body: 'Mine now' } })).toMatchObject(forbidden);
    expect(await bob.delete(path)).toMatchObject(forbidden);
    expect(await bob.delete(`${path}/comments/${comment.id}`)).toMatchObject(
      refusal(403, 'comment', 'forbidden'),
    );
    const elsewhere = `/articles/${(await ada.publish()).slug}`;
    for (const id of [comment.id, 'abc', '9'.repeat(30)]) {
      expect(await ada.delete(`${elsewhere}/comments/${id}`)).toMatchObject(
        refusal(404, 'comment', 'not found'),
      );
    }
    expect((await bob.get(path)).body).toEqual({ article });
    expect((await bob.get(`${path}/comments`)).body).toEqual({ comments: [comment] });
  });

  it('deletes an article with its comments, fans and last use of a tag', async () => {
    const { ada, bob, guest } = site;
    const path = `/articles/${(await ada.publish({ tagList: ['fleeting'] })).slug}`;
    const { comment } = (await bob.post(`${path}/comments`, { comment: { body: 'Hm' } })).body;
    await bob.post(`${path}/favorite`);
    expect((await guest.get('/tags')).body.tags).toContain('fleeting');
    expect(await ada.delete(path)).toMatchObject({ status: 204, body: '' });
    expect((await guest.get('/tags')).body.tags).not.toContain('fleeting');
    for (const answer of [
      await guest.get(path),
      await ada.put(path, { article: { body: 'Back' } }),
      await ada.delete(path),
      await bob.post(`${path}/favorite`),
      await bob.delete(`${path}/favorite`),
      await guest.get(`${path}/comments`),
      await bob.post(`${path}/comments`, { comment: { body: 'Gone?' } }),
      await bob.delete(`${path}/comments/${comment.id}`),
    ]) {
      expect(answer).toMatchObject(refusal(404, 'article', 'not found'));
    }
  });
});
