import { beforeEach, expect, it } from 'vitest';
import { describeEachDatabase, mode } from '../helpers/databases.ts';
import { BLOG, Comment, idsOf, Post, seedBlog, User } from './blog.ts';
import { failure, useTables } from './tables.ts';

const ids = async (query: any) => idsOf(await query.orderBy('id').get());

describeEachDatabase('queries', (dialect) => {
  // Raw SQL gives what the driver gives, and pg as it comes has a count as text.
  const rawCount = (n: number) => (mode.isBorrowed && dialect === 'postgres' ? String(n) : n);
  const db = useTables(dialect, BLOG);
  beforeEach(seedBlog);

  it('filters', async () => {
    expect(await ids(Post.where('views', 20))).toEqual([2, 4]);
    expect(await ids(Post.where('views', '<>', 20))).toEqual([1, 3]);
    expect(await ids(Post.where({ views: 20, authorId: 2 }))).toEqual([4]);
    expect(await ids(Post.where('views', 20).where('authorId', 2).orWhere('id', 1))).toEqual([
      1, 4,
    ]);
    expect(
      await ids(
        Post.where('views', 20).where((group) => group.where('authorId', 2).orWhere('id', 1)),
      ),
    ).toEqual([4]);
    expect(
      await ids(
        Post.where('id', 1)
          .orWhere({ views: 20, authorId: 1 })
          .orWhere((group) => group),
      ),
    ).toEqual([1, 2]);
    expect(await ids(Post.whereNull('price'))).toEqual([4]);
    expect(await ids(Post.where('price', null))).toEqual([4]);
    expect(await ids(Post.whereNotNull('price'))).toEqual([1, 2, 3]);
    expect(
      await ids(Post.whereRaw("views = ? or title = '?' or views = ?", [10, 30]).where('id', 1)),
    ).toEqual([1]);
  });

  it('filters by lists', async () => {
    expect(await ids(Post.whereIn('id', [1, '3', 'abc', 4]))).toEqual([1, 3, 4]);
    expect(await ids(Post.whereNotIn('id', new Set([1, 2, 3])))).toEqual([4]);
    expect(await ids(Post.whereIn('id', []))).toEqual([]);
    expect(await ids(Post.whereNotIn('id', []))).toHaveLength(4);
    expect(await ids(Post.whereIn('price', [9.5, null]))).toEqual([1, 4]);
    expect(await ids(Post.whereNotIn('price', [9.5, null]))).toEqual([2, 3]);
    const tooMany = Array.from({ length: 70_000 }, (_, n) => n);
    expect((await failure(() => Post.whereIn('id', tooMany).get())).message).toContain(
      '70000 values',
    );
  });

  it('searches in any letter case', async () => {
    expect(await ids(Post.where('title', 'like', '%ETA'))).toEqual([2]);
    expect(await ids(Post.where('title', 'not like', '%ta'))).toEqual([1, 3]);
    expect(await ids(Post.where('title', 'like', '%\\%%'))).toEqual([3]);
    expect(await ids(Post.where('title', 'contains', '% g'))).toEqual([3]);
    for (const text of ['_', '\\', '\0', "' or 1=1 --"])
      expect(await ids(Post.where('title', 'contains', text))).toEqual([]);
    expect(await ids(Post.where('title', 'like', '%\\'))).toEqual([]);
  });

  it('is immutable, and never reuses a value with the SQL that it caches', async () => {
    const base = Post.where('authorId', 1);
    base.where('id', 1).limit(1);
    expect(await ids(base)).toEqual([1, 2, 3]);
    expect(await ids(Post.where('id', 1).orWhere('id', 1))).toEqual([1]);
    expect(await ids(Post.where('id', 2).orWhere('id', 3))).toEqual([2, 3]);
  });

  it('binds every value', async () => {
    const [sql] = await db.statements(() =>
      Post.where('title', 'needle').whereIn('views', [4242]).limit(77).get(),
    );
    expect(sql).not.toMatch(/needle|4242|77/);
  });

  it('refuses names, operators and values that it does not know', async () => {
    const attack: any = 'id; drop table posts --';
    const Loose = Post as any;
    for (const build of [
      () => Post.orderBy(attack),
      () => Post.orderBy('id', attack),
      () => Loose.orderBy(['id']),
      () => Loose.orderBy(undefined),
      () => Loose.orderBy('count(*)'),
      () => Loose.orderBy('__proto__'),
      () => Loose.orderBy('users.name'),
      () => Post.join('users', 'users.id', 'authorId').orderBy('users.nope'),
      () => Post.join('users', 'users.id', 'authorId').orderBy(`users.${attack}`),
      () => Post.join(User, 'users.id', 'authorId').orderBy('users.nope'),
      () => Post.join(attack, 'id', 'id'),
      () => Post.join(User, 'users.id', attack, 'id'),
      () => Post.from('posts', attack),
      () => Post.select(attack),
      () => Loose.select('lower(title)'),
      () => Post.select('id', 'title as id'),
      () => Post.groupBy(attack),
      () => Post.groupBy('id').having(`sum(${attack})` as any, 1),
      () => Post.where(attack, 1),
      () => Post.where('id', attack, 1),
      () => Post.where('id', '>', 'abc'),
      () => Post.where('id', 'like', '1'),
      () => Loose.where('title', { $ne: 1 }),
      () => Loose.where('id', undefined),
      () => Loose.where('id', '>', undefined),
      () => Loose.where('id'),
      () => Post.where({ id: undefined }),
      () => Loose.whereIn('id', [1, undefined]),
      () => Loose.whereIn('title', 'abc'),
      () => Loose.where(() => {}),
      () => Post.whereRaw('id = ?', [1, 2]),
      () => Post.limit(-1),
      () => Post.offset(attack),
      () => Loose.with('nope'),
    ]) {
      expect(await failure(() => build().get()), String(build)).toMatchObject({
        code: 'E_INVALID_QUERY',
        status: 400,
      });
    }
    await expect(Loose.orderBy('titel').get()).rejects.toThrow('Did you mean "title"?');
  });

  it('orders and slices', async () => {
    expect(idsOf(await Post.orderBy('views', 'DESC').orderBy('id', 'desc').get())).toEqual([
      3, 4, 2, 1,
    ]);
    expect(
      idsOf(
        await Post.orderBy('author_id' as string, 'desc')
          .orderByRaw('views * ?', [-1])
          .get(),
      ),
    ).toEqual([4, 3, 2, 1]);
    expect(await ids(Post.limit('2').offset(1))).toEqual([2, 3]);
    expect(await ids(Post.offset(3))).toEqual([4]);
    expect(await ids(Post.limit(0))).toEqual([]);
  });

  it('selects', async () => {
    const post = await Post.select('id').addSelect(['views', 'price as cost']).firstOrFail();
    expect(post.toJSON()).toEqual({ id: 1, views: 10, cost: '9.50' });
    await post.update({ title: 'Set' });
    expect(await Post.find(1)).toMatchObject({ title: 'Set', price: '9.50' });
    await expect((await Post.select('title').firstOrFail()).update({ title: 'x' })).rejects.toThrow(
      'without its key',
    );
    expect(await Post.select('views').distinct().orderBy('views').getRaw()).toEqual([
      { views: 10 },
      { views: 20 },
      { views: 30 },
    ]);
    expect(
      await Post.selectRaw('count(*) as postCount, coalesce(max(views), ?) as top', [0]).getRaw(),
    ).toEqual([{ postCount: rawCount(4), top: 30 }]);
    expect(
      await Post.selectRaw('views * 2 as twice').orderBy('twice', 'desc').first(),
    ).toMatchObject({ id: 3, twice: 60 });
  });

  it('joins', async () => {
    const named = Post.from('posts', 'p')
      .select('p.id', 'u.name as author')
      .join('users as u', 'u.id', '=', 'p.authorId');
    expect(await named.where('u.name', 'Bob').getRaw()).toEqual([{ id: 4, author: 'Bob' }]);
    expect(
      await Post.join(User, 'users.id', 'posts.authorId').where('users.name', 'Bob').get(),
    ).toEqual([await Post.find(4)]);
    await Post.destroy(4);
    expect(
      await ids(User.leftJoin(Post, 'posts.authorId', 'users.id').whereNull('posts.id')),
    ).toEqual([2, 3]);
    expect(await User.crossJoin(Post).count()).toBe(9);
    expect(await User.crossJoin([User, 'other']).count()).toBe(9);
  });

  it('groups', async () => {
    const byAuthor = Post.groupBy('authorId').selectRaw('count(*) as total');
    expect(await byAuthor.orderBy('total').getRaw()).toEqual([
      { authorId: 2, total: rawCount(1) },
      { authorId: 1, total: rawCount(3) },
    ]);
    for (const query of [
      byAuthor.having('total', '>', 1),
      byAuthor.having('count(*)', '3'),
      byAuthor.having('sum(price)', '119.80'),
      byAuthor.having('max(price)', '>', 99).orderBy('sum(views)'),
      byAuthor.havingRaw('sum(views) > ?', [20]),
    ]) {
      expect(await query.getRaw()).toEqual([{ authorId: 1, total: rawCount(3) }]);
    }
  });

  it('answers 400 where the database cannot sort groups by a column', async () => {
    for (const query of [Post.groupBy('authorId'), Post.select('authorId').distinct()]) {
      const outcome = await query
        .orderBy('title')
        .get()
        .then(
          ({ length }) => length,
          ({ status }) => status,
        );
      expect(outcome).toBe(dialect === 'postgres' ? 400 : 2);
    }
  });

  it('aggregates', async () => {
    const summary = (query: any, name: string) =>
      Promise.all(['sum', 'avg', 'min', 'max'].map((each) => query[each](name)));
    expect(await summary(Post, 'views')).toEqual([80, 20, 10, 30]);
    expect(await summary(Post, 'price')).toEqual([
      '119.80',
      expect.closeTo(119.8 / 3, 10),
      '9.50',
      '100.20',
    ]);
    expect(await summary(Post.where('id', 0), 'price')).toEqual(['0.00', null, null, null]);
    expect(await Post.orderBy('views', 'desc').limit(2).sum('views')).toBe(50);
    expect(await Post.join(Comment, 'comments.postId', 'id').distinct().sum('views')).toBe(30);
    expect([await Post.limit(3).count(), await Post.groupBy('views').count()]).toEqual([3, 3]);
    expect([await Post.where('id', 1).exists(), await Post.where('id', 9).exists()]).toEqual([
      true,
      false,
    ]);
    await expect(Post.sum('title' as any)).rejects.toThrow('There is no sum of title');
  });

  it('increments atomically', async () => {
    const post = await Post.findOrFail(1);
    await Promise.all(Array.from({ length: 20 }, () => Post.where('id', 1).increment('views')));
    post.title = 'Unsaved';
    expect((await post.decrement('views', 5)).views).toBe(25);
    expect(post.changedColumns()).toEqual(['title']);
    expect(await Post.query().decrement('price', '0.1')).toBe(4);
    expect((await Post.orderBy('id').get()).map(({ price }) => price)).toEqual([
      '9.40',
      '10.00',
      '100.10',
      '-0.10',
    ]);
    expect(await ids(Post.where('price', 10))).toEqual([2]);
  });

  it('updates and deletes in batches, and counts the rows matched', async () => {
    expect(await Post.where('authorId', 1).update({ views: 20 })).toBe(3);
    expect(await User.query().update({ role: 'member' })).toBe(3);
    expect(
      await Post.join(User, 'users.id', 'authorId').where('users.name', 'Bob').update({ views: 0 }),
    ).toBe(1);
    expect(await Comment.whereHas('replies').update({ body: 'answered' })).toBe(1);
    expect(await Comment.orderBy('id', 'desc').limit(2).delete()).toBe(2);
    expect(await Comment.orderBy('id').get()).toMatchObject([
      { body: 'answered' },
      { body: 'second' },
    ]);
    await expect(Post.query().update({ id: 5 })).rejects.toThrow('cannot change');
    await expect(Post.query().update({ nope: 5 } as any)).rejects.toThrow('no column "nope"');
  });

  it('iterates in batches, also while the rows change', async () => {
    const collect = async (batches: AsyncIterable<any[]>, each = async (_: any[]) => {}) => {
      const seen = [];
      for await (const batch of batches) seen.push(await each(batch).then(() => idsOf(batch)));
      return seen;
    };
    expect(await collect(Post.orderBy('views', 'desc').batches(3))).toEqual([[3, 2, 4], [1]]);
    expect(await collect(Post.offset(1).limit(3).batches(2))).toEqual([[2, 3], [4]]);
    expect(
      await collect(
        Post.batches(2),
        async (batch) => void (await Post.destroyMany(idsOf(batch) as number[])),
      ),
    ).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  it('paginates', async () => {
    expect(await Post.orderBy('views').paginate('2', 3)).toMatchObject({
      page: 2,
      pageSize: 3,
      total: 4,
      pages: 2,
      collection: [{ id: 3 }],
    });
    expect(await Post.paginate(Number.MAX_SAFE_INTEGER, 50)).toMatchObject({
      total: 4,
      collection: [],
    });
    expect(await Post.where('id', 0).paginate()).toEqual({
      page: 1,
      pageSize: 20,
      total: 0,
      pages: 0,
      collection: [],
    });
    const joined = Post.join(Comment, 'comments.postId', 'posts.id');
    expect(await joined.paginate(1, 3)).toMatchObject({ total: 4, pages: 2 });
    expect(await joined.distinct().paginate(2, 1)).toMatchObject({
      total: 2,
      collection: [{ id: 4 }],
    });
    const grouped = joined.groupBy('id').selectRaw('count(*) as n').orderBy('n', 'desc');
    expect(await grouped.paginate(1, 1)).toMatchObject({
      total: 2,
      collection: [{ title: 'Alpha', n: rawCount(3) }],
    });
    expect(await grouped.having('n', '<', 2).paginate()).toMatchObject({
      total: 1,
      collection: [{ id: 4 }],
    });
    expect(
      await Post.select('price').distinct().whereNotNull('price').paginate(1, 2),
    ).toMatchObject({ total: 3, collection: [{ price: '9.50' }, { price: '10.10' }] });
    for (const page of [0, '-1', 'abc', 1.5, '9'.repeat(30)])
      expect((await failure(() => Post.paginate(page))).status).toBe(400);
  });
});
