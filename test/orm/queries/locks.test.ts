import { beforeEach, expect, it } from 'vitest';
import { beginTransaction, transaction } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { BLOG, Comment, Post, seedBlog } from '../blog.ts';
import { useTables } from '../tables.ts';

describeEachDatabase('forUpdate', (dialect) => {
  useTables(dialect, BLOG);
  beforeEach(seedBlog);

  it('loses no update among writers that read first', async () => {
    const addOne = () =>
      transaction(async () => {
        const post = await Post.query().forUpdate().findOrFail(1);
        await post.update({ views: post.views + 1 });
      });
    await Promise.all(Array.from({ length: 6 }, addOne));
    expect((await Post.findOrFail(1)).views).toBe(16);
  });

  // SQLite has one writer at a time.
  if (dialect !== 'sqlite')
    it('passes over rows that another transaction holds', async () => {
      const next = () => Post.query().forUpdate({ skipLocked: true }).firstOrFail();
      const other = await beginTransaction();
      try {
        expect((await other.run(next)).id).toBe(1);
        expect((await transaction(next)).id).toBe(2);
      } finally {
        await other.rollback();
      }
      expect((await transaction(next)).id).toBe(1);
    });

  it('works beside an outer join and a count', async () => {
    const query = Post.leftJoin(Comment, 'comments.postId', 'posts.id').forUpdate();
    const page = await transaction(() => query.withCount('tags').paginate(1, 2));
    expect([page.total, page.collection.length]).toEqual([6, 2]);
  });

  it('is refused where it would lock nothing', async () => {
    await expect(Post.query().forUpdate().get()).rejects.toThrow(/Call it in transaction/);
    await expect(transaction(() => Post.distinct().forUpdate().get())).rejects.toThrow(/distinct/);
    expect(() => Post.query().forUpdate({ skip: true })).toThrow(
      /no option "skip". Use skipLocked/,
    );
  });
});
