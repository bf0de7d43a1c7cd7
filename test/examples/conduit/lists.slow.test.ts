import { beforeAll, expect, it } from 'vitest';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { type Member, refusal, register } from './client.ts';
import { serveConduit } from './serve.ts';

describeEachDatabase('Conduit lists', (dialect) => {
  const site = serveConduit(dialect);
  let reader: Member;
  let newest: any;

  // Ada writes the even articles and Bob the odd. The reader follows Ada, and likes every third.
  beforeAll(async () => {
    reader = await register(site.origin);
    await reader.post(`/profiles/${site.ada.username}/follow`);
    for (let number = 1; number <= 24; number++) {
      const author = number % 2 === 0 ? site.ada : site.bob;
      const tagList = number > 20 ? ['late', 'all'] : ['all'];
      newest = await author.publish({ title: String(number), tagList });
      await author.post(`/articles/${newest.slug}/comments`, { comment: { body: 'First' } });
      if (number % 3 === 0) await reader.post(`/articles/${newest.slug}/favorite`);
    }
  });

  async function list(path: string, client: Pick<Member, 'get'> = reader) {
    const { articles, articlesCount } = (await client.get(path)).body;
    return { titles: articles.map(({ title }: any) => Number(title)), count: articlesCount };
  }

  async function queriesOf(path: string) {
    const statements: string[] = [];
    const stop = site.app.database.onQuery(({ sql }) => statements.push(sql));
    expect((await reader.get(path)).status).toBe(200);
    stop();
    return statements;
  }

  it('shows each article without its body, as the viewer sees it', async () => {
    const { body: _, ...summary } = { ...newest, favoritesCount: 1 };
    expect((await site.guest.get('/articles?limit=1')).body).toEqual({
      articles: [summary],
      articlesCount: 24,
    });
    const { articles } = (await reader.get('/articles?limit=4')).body;
    expect(articles.map((each: any) => [each.favorited, each.author.following])).toEqual([
      [true, true],
      [false, false],
      [false, true],
      [true, false],
    ]);
  });

  it('pages from the newest, twenty at a time, and counts them all', async () => {
    expect((await list('/articles')).titles).toHaveLength(20);
    expect(await list('/articles?limit=2&offset=1')).toEqual({ titles: [23, 22], count: 24 });
    expect(await list('/articles?offset=22&limit=99999999999')).toEqual({
      titles: [2, 1],
      count: 24,
    });
    expect(await list('/articles?offset=99999999999')).toEqual({ titles: [], count: 24 });
    for (const [query, name, reason] of [
      ['limit=0', 'limit', 'must be at least 1'],
      ['limit=many', 'limit', 'must be a whole number'],
      ['offset=-1', 'offset', 'must be at least 0'],
    ] as const) {
      expect(await reader.get(`/articles?${query}`)).toMatchObject(refusal(422, name, reason));
      expect(await reader.get(`/articles/feed?${query}`)).toMatchObject(refusal(422, name, reason));
    }
  });

  it('filters by tag, author and fan, alone and together', async () => {
    const [author, favorited] = [`author=${site.bob.username}`, `favorited=${reader.username}`];
    expect(await list('/articles?tag=late')).toEqual({ titles: [24, 23, 22, 21], count: 4 });
    expect(await list(`/articles?${author}&limit=2`)).toEqual({ titles: [23, 21], count: 12 });
    expect(await list(`/articles?${favorited}&limit=2`)).toEqual({ titles: [24, 21], count: 8 });
    expect(await list(`/articles?tag=late&${author}&${favorited}`)).toEqual({
      titles: [21],
      count: 1,
    });
    for (const name of ['tag', 'author', 'favorited']) {
      expect(await list(`/articles?${name}=%25`)).toEqual({ titles: [], count: 0 });
    }
    const { articles } = (await reader.get('/articles?tag=late')).body;
    expect(articles[0].tagList).toEqual(['all', 'late']);
  });

  it('feeds a reader the articles of those they follow', async () => {
    expect(await list('/articles/feed?limit=2&offset=1')).toEqual({ titles: [22, 20], count: 12 });
    expect(await list('/articles/feed', site.ada)).toEqual({ titles: [], count: 0 });
  });

  it('lists the most used tags first', async () => {
    expect((await site.guest.get('/tags')).body).toEqual({ tags: ['all', 'late'] });
  });

  it('takes five queries for a list of any length: viewer, page, authors, tags, count', async () => {
    for (const path of [
      '/articles?',
      '/articles/feed?',
      `/articles?tag=all&favorited=${reader.username}&`,
    ]) {
      for (const limit of [1, 24]) expect(await queriesOf(`${path}limit=${limit}`)).toHaveLength(5);
    }
    expect((await queriesOf('/articles')).join()).not.toContain('body');
  });

  it('takes no more queries for many comments than for one', async () => {
    const path = `/articles/${newest.slug}/comments`;
    const forOne = await queriesOf(path);
    for (const member of [site.bob, reader]) await member.post(path, { comment: { body: 'Too' } });
    expect(await queriesOf(path)).toHaveLength(forOne.length);
    const { comments } = (await reader.get(path)).body;
    expect(comments.map(({ author }: any) => author.following)).toEqual([true, false, false]);
  });
});
