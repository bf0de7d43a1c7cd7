import { beforeEach, expect, it } from 'vitest';
import { transaction } from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { BLOG, Comment, idsOf, Post, Profile, seedBlog, Tag, User } from './blog.ts';
import { failure, useTables } from './tables.ts';

const namesOf = (models: { name: string }[]) => models.map(({ name }) => name).sort();

describeEachDatabase('relations', (dialect) => {
  const db = useTables(dialect, BLOG);
  beforeEach(seedBlog);

  it('has the database cut a relation to its limit for each owner', async () => {
    const query = User.orderBy('id').with('posts', (posts) =>
      posts.withCount('comments').orderBy('price', 'desc').offset(1).limit(2),
    );
    const [, statement = ''] = await db.statements(() => query.get());
    expect(statement).toContain('row_number()');
    const [ann, ...others] = await query.get();
    const expected = await Post.withCount('comments')
      .whereIn('id', [1, 2])
      .orderBy('id', 'desc')
      .get();
    expect(JSON.stringify(ann?.posts)).toBe(JSON.stringify(expected));
    expect(others.map(({ posts }) => posts)).toEqual([[], []]);

    const busiest = await User.orderBy('id')
      .with('posts', (posts) => posts.withCount('comments').orderBy('commentsCount').limit(1))
      .get();
    expect(busiest.map(({ posts }) => idsOf(posts))).toEqual([[2], [4], []]);
    const byRawOrder = await User.orderBy('id')
      .with('posts', (posts) => posts.orderByRaw('views desc').offset(1).limit(1))
      .get();
    expect(byRawOrder.map(({ posts }) => idsOf(posts))).toEqual([[2], [], []]);
  });

  it('says to migrate when a table is missing', async () => {
    expect(await failure(() => Post.from('drafts').get())).toMatchObject({
      code: 'E_MISSING_TABLE',
      message: expect.stringMatching(/drafts.*db:migrate/),
    });
  });

  it('loads lazily under a constraint, through a pivot too', async () => {
    const ann = await User.findOrFail(1);
    await ann.relation('followers').attach([2, 3]);
    const fans = await ann.load('followers', (users) => users.orderBy('name', 'desc').limit(1));
    expect(namesOf(fans)).toEqual(['Cy']);
  });

  it('loads each kind eagerly, nested, with one query for each', async () => {
    await Profile.create({ userId: 1, bio: 'Hello' });
    await (await Post.findOrFail(1)).relation('tags').create({ name: 'a' });
    const query = Post.with('author.profile', 'comments.author', 'comments.replies')
      .with(['tags'])
      .orderBy('id');
    expect(await db.statements(() => query.get())).toHaveLength(7);
    expect(JSON.parse(JSON.stringify(await query.get()))).toMatchObject([
      {
        author: { name: 'Ann', profile: { bio: 'Hello' } },
        comments: [
          { author: { name: 'Bob' }, replies: [{ id: 2 }] },
          { author: { name: 'Cy' } },
          { author: null },
        ],
        tags: [{ name: 'a' }],
      },
      { comments: [], tags: [] },
      { author: { name: 'Ann' } },
      { author: { name: 'Bob', profile: null } },
    ]);
    expect(await db.statements(() => query.where('id', 0).get())).toHaveLength(1);
  });

  it('constrains a relation, for each owner', async () => {
    const users = await User.with('posts', (posts) =>
      posts.select('title').orderBy('views', 'desc').limit(1).with('comments'),
    )
      .orderBy('id')
      .get();
    expect(
      users.map(({ posts }) => posts.map(({ title, comments }) => [title, comments.length])),
    ).toEqual([[['100% Gamma', 0]], [['Delta', 1]], []]);
    const bob = await User.with('posts', (posts) =>
      posts.where('id', 0).orWhere('views', 20),
    ).findOrFail(2);
    expect(idsOf(bob.posts)).toEqual([4]);
  });

  it('passes over the trash, unless asked', async () => {
    await Post.destroy(4);
    expect(await (await Comment.findOrFail(4)).load('post')).toBeNull();
    expect((await Comment.with('post', (post) => post.withTrashed()).findOrFail(4)).post?.id).toBe(
      4,
    );
    expect(idsOf(await User.whereHas('posts').get())).toEqual([1]);
    expect((await User.withCount('posts').findOrFail(2)).postsCount).toBe(0);
  });

  it('loads lazily, and says how when a relation is read too early', async () => {
    const post = await Post.findOrFail(1);
    const error = await failure(() => (post as any).author);
    expect(error.code).toBe('E_RELATION_NOT_LOADED');
    expect(error.message).toMatch(/with\('author'\).*load\('author'\)/);
    expect((await post.load('author')).name).toBe('Ann');
    expect((await post.load('comments.author'))[0]!.author?.name).toBe('Bob');
    await Post.where('id', 1).update({ authorId: 2 });
    expect((await post.reload()).toJSON()).toMatchObject({ author: { name: 'Bob' } });
    expect(await new Post().load('comments')).toEqual([]);
  });

  it('counts and filters by relations in one query', async () => {
    const query = Post.withCount('comments')
      .withCount('comments as signed', (comments) => comments.whereNotNull('authorId'))
      .orderBy('commentsCount', 'desc');
    expect((await query.paginate(1, 2)).collection.map((post) => post.toJSON())).toMatchObject([
      { id: 1, commentsCount: 3, signed: 2 },
      { id: 4, commentsCount: 1, signed: 1 },
    ]);
    expect(await db.statements(() => query.get())).toHaveLength(1);
    const byCy = Post.whereHas('comments', (comments) =>
      comments.whereHas('author', (author) => author.where('name', 'Cy')),
    );
    expect(idsOf(await byCy.get())).toEqual([1]);
    expect(idsOf(await Post.whereDoesntHave('comments').orderBy('id').get())).toEqual([2, 3]);
    expect(
      idsOf(await User.whereHas('posts', (posts) => posts.where('id', 0).orWhere('id', 4)).get()),
    ).toEqual([2]);
  });

  it('tells in the same query whether a relation has any rows', async () => {
    const query = Post.withExists('comments')
      .withExists('comments as byCy', (comments) => comments.where('authorId', 3))
      .orderBy('commentsExists', 'desc')
      .orderBy('id');
    expect((await query.get()).map((post) => post.toJSON())).toMatchObject([
      { id: 1, commentsExists: true, byCy: true },
      { id: 4, commentsExists: true, byCy: false },
      { id: 2, commentsExists: false, byCy: false },
      { id: 3, commentsExists: false, byCy: false },
    ]);
    expect(await db.statements(() => query.get())).toHaveLength(1);
  });

  it('attaches, detaches and syncs', async () => {
    const [a, b, c] = (await Tag.createMany([{ name: 'a' }, { name: 'b' }, { name: 'c' }])) as [
      Tag,
      Tag,
      Tag,
    ];
    const [post, other] = [await Post.with('tags').findOrFail(1), await Post.findOrFail(2)];
    await other.relation('tags').attach([a, b, c]);
    const tags = post.relation('tags');
    await Promise.all([
      tags.attach(a),
      tags.attach([a.id, a.id.toUpperCase(), b]),
      tags.attach([b, a]),
    ]);
    await tags.attach(a);
    expect(namesOf(post.tags)).toEqual(['a', 'b']);
    await tags.sync([b, c.id]);
    expect(namesOf(post.tags)).toEqual(['b', 'c']);
    expect(namesOf(await tags.where('name', 'a').orWhere('name', 'c').get())).toEqual(['c']);
    await tags.detach([]);
    await expect(tags.detach(undefined as any)).rejects.toThrow('required');
    await tags.detach(b);
    expect(namesOf(post.tags)).toEqual(['c']);
    await tags.detach();
    expect([post.tags, await other.relation('tags').count()]).toEqual([[], 3]);
  });

  it('changes no pair if one is wrong', async () => {
    const tag = await Tag.create({ name: 'a' });
    const post = await Post.findOrFail(1);
    const tags = post.relation('tags');
    await tags.attach(tag);
    expect((await failure(() => tags.sync([crypto.randomUUID()]))).code).toBe(
      'E_REFERENCE_VIOLATION',
    );
    expect((await failure(() => tags.sync(['abc']))).code).toBe('E_INVALID_VALUE');
    await expect(tags.attach(post as any)).rejects.toThrow('takes a Tag, not a Post');
    await expect(tags.attach(new Tag())).rejects.toThrow('Save it first');
    expect(await tags.count()).toBe(1);
  });

  it('queries and creates through a hasMany', async () => {
    const comments = (await Post.findOrFail(2)).relation('comments');
    expect(await comments.create({ body: 'new', postId: 1 })).toMatchObject({ postId: 2 });
    expect(await comments.delete()).toBe(1);
    expect(await Comment.count()).toBe(4);
  });

  it('relates a model to itself, and builds a feed from a fixed number of queries', async () => {
    const cy = await User.findOrFail(3);
    await cy.relation('following').attach(2);
    await (await User.findOrFail(2)).relation('following').attach([1, 3]);
    expect(namesOf(await cy.load('following'))).toEqual(['Bob']);
    const isCy = (users: any) => users.where('id', cy.id);
    const feed = Post.whereHas('author', (author) => author.whereHas('followers', isCy)).with(
      'author',
      (author) => author.withCount('followers as followed', isCy),
    );
    expect(await feed.paginate()).toMatchObject({
      total: 1,
      collection: [{ id: 4, author: { followed: 1 } }],
    });
    expect(await db.statements(() => feed.paginate())).toHaveLength(3);
    const twoSteps = User.whereHas('followers', (users) => users.whereHas('followers', isCy));
    expect(namesOf(await twoSteps.get())).toEqual(['Ann', 'Cy']);
  });

  it('loads for 70,000 parents', async () => {
    const numbers = Array.from({ length: 70_000 - 3 }, (_, n) => n + 4);
    await transaction(async () => {
      await User.createMany(numbers.map((n) => ({ name: `u${n}` })));
      await Profile.createMany(
        numbers.filter((n) => n % 7 === 0).map((n) => ({ userId: n, bio: `u${n}` })),
      );
    });
    let users: any[] = [];
    const statements = await db.statements(async () => {
      users = await User.with('profile').get();
    });
    expect([users.length, statements.length]).toEqual([70_000, 4]);
    expect(users.filter(({ name, profile }) => profile?.bio === name)).toHaveLength(10_000);
  }, 120_000);
});
