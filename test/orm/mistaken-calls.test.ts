import { beforeEach, describe, expect, it } from 'vitest';
import { BLOG, Post, seedBlog } from './blog.ts';
import { failure, useTables } from './tables.ts';

// As plain JavaScript sees it.
const Loose: any = Post;
const tags = async () => (await Loose.find(1)).relation('tags');

describe('a call in the manner of another ORM', () => {
  useTables('sqlite', BLOG);
  beforeEach(seedBlog);

  it.each<[() => unknown, string]>([
    [() => Loose.first({ id: 2 }), 'Too many arguments for first()'],
    [() => Loose.firstOrFail({ id: 2 }), 'Too many arguments for firstOrFail()'],
    [() => Loose.all({ id: 2 }), 'Too many arguments for all()'],
    [() => Loose.count({ id: 2 }), 'Too many arguments for count()'],
    [() => Loose.exists({ id: 9 }), 'Too many arguments for exists()'],
    [() => Loose.query().get(['id']), 'Too many arguments for get()'],
    [() => Loose.distinct('views'), 'Name the columns in select()'],
    [() => Loose.query().delete({ id: 2 }), 'Choose the rows with where()'],
    [() => Loose.query().delete(2), 'Choose the rows with where()'],
    [
      () => Loose.query().update({ views: 0 }, { where: { id: 2 } }),
      'Choose the rows with where()',
    ],
    [() => Loose.destroy(1, 2), 'Give destroyMany a list'],
    [() => Loose.destroyMany(1, 2), 'Put several keys in a list'],
    [() => Loose.createMany({ title: 'x' }), 'createMany takes a list'],
    [() => Loose.where(Promise.resolve({ id: 2 })).delete(), 'not only a promise'],
    [() => Loose.where(new Map([['id', 2]])).delete(), 'not only a Map'],
    [() => Loose.where('id', [1, 2]).get(), 'use whereIn'],
    [() => Loose.with({ comments: true }), 'named by text'],
    [() => Loose.withCount('comments', 'tags'), 'one relation at a time'],
    [() => JSON.stringify(Loose.where('id', 1)), 'Call get()'],
    [async () => (await Loose.find(1)).update(Promise.resolve({})), 'not from a promise'],
    [async () => (await Loose.find(1)).load('author', 'tags'), 'one relation at a time'],
    [async () => (await tags()).attach(1, 2), 'in a list'],
    [async () => (await tags()).detach(1, 2), 'in a list'],
    [async () => (await tags()).sync(1, 2), 'in a list'],
  ])('is refused, and changes nothing: %s', async (call, advice) => {
    expect((await failure(call)).message).toContain(advice);
    expect(await Post.sum('views')).toBe(80);
  });
});
