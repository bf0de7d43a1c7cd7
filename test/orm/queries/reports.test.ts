import { beforeEach, describe, expect, it } from 'vitest';
import { column, model } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { BLOG, Comment, idsOf, Post, seedBlog, User } from '../blog.ts';
import { useTables } from '../tables.ts';

class Doc extends model('docs', { id: column.id(), data: column.json().nullable() }) {}

const ids = async (query) => idsOf(await query.orderBy('id').get());

describeEachDatabase('queries', (dialect) => {
  useTables(dialect, [...BLOG, Doc]);
  beforeEach(seedBlog);

  describe('that select aggregates', () => {
    const columns = [
      'author_id',
      'COUNT(*) as post_count',
      'SUM(views) as total',
      'COUNT(posts.id) as n',
    ];

    it('group, sort and filter by them', async () => {
      const query = Post.select(columns).groupBy('author_id').orderBy('post_count');
      const expected = [
        { authorId: 2, post_count: 1, total: 20, n: 1 },
        { authorId: 1, post_count: 3, total: 60, n: 3 },
      ];
      expect(await query.getRaw()).toEqual(expected);
      expect((await query.get()).map((post) => post.toJSON())).toEqual(expected);
      expect(await query.having('post_count', '>', 1).count()).toBe(1);
      expect((await query.paginate(2, 1)).collection).toMatchObject([{ total: 60 }]);
    });

    it('stand beside all columns of a joined model, and can be counted and paged', async () => {
      const query = User.select('users.*', 'count(posts.id) as written')
        .join('posts', 'posts.author_id', '=', 'users.id')
        .groupBy('users.id')
        .orderBy('written', 'desc');
      expect(await query.count()).toBe(2);
      expect((await query.get()).map(({ name }) => name)).toEqual(['Ann', 'Bob']);
      expect((await query.paginate(2, 1)).collection).toMatchObject([{ name: 'Bob', written: 1 }]);
      expect(await User.select('name as nick', '*').orderBy('nick').count()).toBe(3);
    });

    it('give one row without groups, in the types of the columns', async () => {
      const query = Post.select(
        'count(DISTINCT views) AS kinds',
        'sum(distinct views) as views',
        'avg(distinct views) as mean',
        'min(price)',
        'Max(posts.price) most',
        'sum(distinct price) as worth',
      );
      const expected = {
        kinds: 3,
        views: 60,
        mean: 20,
        min: '9.50',
        most: '100.20',
        worth: '119.80',
      };
      expect(await query.getRaw()).toEqual([expected]);
      expect([(await query.first()).toJSON(), await query.count()]).toEqual([expected, 1]);
      expect(await query.select('id').count()).toBe(4);
    });

    it('check the column, and refuse any other SQL', async () => {
      await expect(Post.select('sum(view) as n').get()).rejects.toThrow(/Did you mean "views"/);
      await expect(Post.select('sum(title) as n').get()).rejects.toThrow(/no sum of title/);
      for (const item of [
        'UPPER(title) as t',
        'upper(title)',
        'sum(views + 1) as n',
        'sum(views*2)',
        'count(*) + 1 as n',
        'count(*)+1',
        'views+1',
        'count(*) as n, token',
      ]) {
        await expect(async () => Post.select(item).get(), item).rejects.toThrow('selectRaw');
      }
    });
  });

  it('sum a relation, with zero for none, and sort by the sum as a number', async () => {
    await Post.where('id', 4).update({ price: 20 });
    const users = await User.query()
      .withSum('posts', 'views', (posts) => posts.where('views', '>', 10))
      .withSum('posts as worth', 'price')
      .orderBy('worth')
      .get();
    expect(users.map(({ postsViewsSum, worth }) => [postsViewsSum, worth])).toEqual([
      [0, '0.00'],
      [20, '20.00'],
      [50, '119.80'],
    ]);
  });

  it('take orWhereHas, and all() for get()', async () => {
    const popular = (posts) => posts.where('views', 30);
    expect(await ids(User.where('name', 'Cy').orWhereHas('posts', popular))).toEqual([1, 3]);
    const posts = await Post.with('author').orderBy('id').all();
    expect(posts.map(({ author }) => author.id)).toEqual([1, 1, 1, 2]);
  });

  it('destroy one key, whose digits are not several', async () => {
    expect([
      await Post.destroyMany('12'),
      await Post.destroyMany(1),
      await Post.destroyMany('2'),
      await Post.destroyMany([]),
    ]).toEqual([0, 1, 1, 0]);
    expect(await ids(Post.query())).toEqual([3, 4]);
  });

  describe('with a query in whereIn', () => {
    it('take its keys, its one column, its limit and its groups', async () => {
      expect(await ids(Post.whereIn('authorId', User.where('name', 'Bob')))).toEqual([4]);
      expect(await ids(User.whereNotIn('id', Post.select('authorId')))).toEqual([3]);
      expect(await ids(Post.whereIn('id', Post.orderBy('views', 'desc').limit(1)))).toEqual([3]);
      expect(
        await ids(User.whereIn('id', Post.groupBy('authorId').having('count(*)', '>', 1))),
      ).toEqual([1]);
      expect(await ids(Post.whereIn('price', Post.select('max(price) as most')))).toEqual([3]);
    });

    it('are not misled by a null or the trash, and can change rows', async () => {
      expect(await ids(Comment.whereNotIn('id', Comment.select('parentId')))).toEqual([2, 3, 4]);
      expect(await Post.whereIn('id', Post.where('authorId', 2)).delete()).toBe(1);
      expect(await ids(User.whereIn('id', Post.select('authorId')))).toEqual([1]);
      await expect(User.whereIn('id', Post.select('id', 'title')).get()).rejects.toThrow(
        /one column/,
      );
    });
  });

  it('filter on a JSON path, by the type of the value', async () => {
    const values = [
      5,
      '5',
      10.5,
      true,
      'true',
      null,
      'Dark',
      'dark',
      { b: [1, { 'c d.é': 'it\'s "x"' }] },
    ];
    await Doc.createMany([...values.map((a) => ({ data: { a } })), { data: {} }, { data: null }]);
    const cases = [
      [['data->a', 5], [1]],
      [['data->a', '5'], [2]],
      [['data->a', '>', 5], [3]],
      [['data->a', '<=', 5], [1]],
      [['data->a', true], [4]],
      [['data->a', 1], []],
      [['data->a', 'dark'], [8]],
      [
        ['data->a', 'contains', 'DAR'],
        [7, 8],
      ],
      [
        ['data->a', '!=', 5],
        [2, 3, 4, 5, 7, 8, 9],
      ],
      [
        ['data->a', null],
        [6, 10, 11],
      ],
      [['docs.data->a->b[0]', 1], [9]],
      [['data->a->b[1]->c d.é', 'it\'s "x"'], [9]],
      [["data->a') or ('1", 1], []],
    ];
    for (const [filter, expected] of cases)
      expect(await ids(Doc.where(...filter)), String(filter)).toEqual(expected);
    expect(await ids(Doc.whereIn('data->a', [5, 'true', null]))).toEqual([1, 5, 6, 10, 11]);
    expect(await ids(Doc.whereNotIn('data->a', [5, 'true']).where('id', '<', 7))).toEqual([
      2, 3, 4,
    ]);
    expect(await ids(Doc.whereNotNull('data->a->b'))).toEqual([9]);
    expect(() => Doc.where('data->a"', 1)).toThrow(/not a JSON path/);
    expect(() => Doc.where('data->a', {})).toThrow(/takes text, a number or a boolean/);
    await expect(Doc.where('id->a', 1).get()).rejects.toThrow(/needs a JSON column/);
  });
});
