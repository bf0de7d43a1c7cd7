import { beforeEach, expect, it } from 'vitest';
import { InvalidQuery } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { BLOG, idsOf, Post, seedBlog, User } from '../blog.ts';
import { useTables } from '../tables.ts';

describeEachDatabase('scopes', (dialect) => {
  useTables(dialect, BLOG);
  beforeEach(seedBlog);
  const ids = async (query) => idsOf(await query.orderBy('id').get());

  it('chain, take arguments, and may sort and load', async () => {
    const posts = await Post.query().scope('by', 1).scope('featured').get();
    expect(posts.map(({ id, author }) => `${id} ${author.name}`)).toEqual(['3 Ann', '1 Ann']);
  });

  it('hold against an orWhere before, after or inside them', async () => {
    const anns = Post.query().scope('by', 1);
    expect(await ids(anns.where('views', 10).orWhere('views', 20))).toEqual([1, 2]);
    expect(await ids(anns.orWhere('views', 20))).toEqual([2]);
    expect(await ids(Post.where('id', 1).orWhere('id', 4).scope('by', 2))).toEqual([4]);
    expect(await ids(anns.scope((posts) => posts.orWhere('views', 20)))).toEqual([2]);
    expect(await ids(anns.scope(() => Post.where('views', 20)))).toEqual([2]);
    expect(await anns.where('id', 1).orWhere('id', 4).update({ views: 0 })).toBe(1);
  });

  it('hold inside a group, with and whereHas', async () => {
    const narrowed = (posts) => posts.scope('extreme').where('id', 1).orWhere('id', 4);
    expect(await ids(Post.where(narrowed))).toEqual([1]);
    expect(await ids(User.whereHas('posts', narrowed))).toEqual([1]);
    const users = await User.with('posts', narrowed).orderBy('id').get();
    expect(users.map(({ posts }) => idsOf(posts))).toEqual([[1], [], []]);
  });

  it('refuse an unknown name, and a query on another model', () => {
    expect(() => Post.query().scope('extrem')).toThrow(/no scope "extrem".*"extreme"/);
    expect(() => Post.query().scope('constructor')).toThrow(InvalidQuery);
    expect(() => Post.query().scope(() => User.query())).toThrow(/not on User/);
  });
});
