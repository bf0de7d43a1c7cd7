import { expectTypeOf } from 'vitest';
import { dto, field } from '../../src/dto/index.ts';
import { belongsTo, column, type Loaded, model, type Page } from '../../src/orm/index.ts';
import { Comment, Post, Tag, User } from './blog.ts';

declare const fromRequest: string;

const post = await Post.findOrFail(fromRequest);
expectTypeOf(post.title).toEqualTypeOf<string>();
expectTypeOf(post.price).toEqualTypeOf<string | null>();
expectTypeOf(post.createdAt).toEqualTypeOf<Date>();
expectTypeOf(post).toExtend<Post>();
expectTypeOf((await User.findOrFail(1)).role).toEqualTypeOf<'member' | 'admin'>();
// @ts-expect-error: find may give null
(await Post.find(1)).title;
// @ts-expect-error: hidden
new User().toJSON().token;

// Columns
Post.where('views', '>', 1).orWhere({ title: 'a' }).whereNull('price').orderBy('createdAt', 'desc');
Post.orderBy(fromRequest, fromRequest).orderBy(fromRequest).limit(fromRequest);
Post.join(User, 'users.id', 'authorId').where('users.name', 'Ann');
Post.groupBy('authorId').selectRaw<{ n: number }>('count(*) as n').having('n', '>', 1).orderBy('n');
expectTypeOf(await Post.sum('views')).toEqualTypeOf<number>();
expectTypeOf(await Post.max('createdAt')).toEqualTypeOf<Date | null>();
expectTypeOf(await Post.sum('price')).toEqualTypeOf<string>();
// @ts-expect-error
Post.where('titel', 'a');
// @ts-expect-error
Post.query().where('titel', 'a');
// @ts-expect-error
Post.where({ titel: 'a' });
// @ts-expect-error
Post.where((group) => group.where('titel', 'a'));
// @ts-expect-error
Post.where('title', 1);
// @ts-expect-error
Post.where('title', undefined);
// @ts-expect-error
Post.where('title', '~', 'a');
// @ts-expect-error
Post.whereIn('titel', []);
// @ts-expect-error
Post.whereNull('titel');
// @ts-expect-error
Post.orderBy('titel');
// @ts-expect-error
Post.query().orderBy('title', 'up');
// @ts-expect-error
Post.select('titel');
// @ts-expect-error
Post.groupBy('titel');
// @ts-expect-error
Post.sum('title');
// @ts-expect-error
post.increment('title');
// @ts-expect-error
User.where('role', 'owner');

const slim = await Post.select('id', 'views as hits').addSelect('title').firstOrFail();
expectTypeOf([slim.id, slim.hits]).toEqualTypeOf<number[]>();
expectTypeOf(slim.title).toEqualTypeOf<string>();
// @ts-expect-error: not selected
slim.views;

// Mass assignment
class Input extends dto({
  title: field.string(),
  author_id: field.integer(),
  views: field.integer().optional(),
  tags: field.array(field.string()),
}) {}
declare const input: Input;
declare const generated: { readonly title: string; readonly price?: string; readonly other: 1 };
Post.create(input);
Post.create(generated);
Post.create({ ...input, authorId: 1 });
post.update(input);
model('a', { id: column.id(), tags: column.json<string[]>() }).create(input);
// @ts-expect-error
Post.create({ titel: 'a' });
// @ts-expect-error
Post.create({ title: 1 });
// @ts-expect-error
Post.create({ author_id: true });
User.query().forceCreate({ name: 'a', role: 'admin' });
// @ts-expect-error: guarded
User.create({ name: 'a', role: 'admin' });

// Relations
const loaded = await Post.with('author', 'comments.author').with(['tags']).findOrFail(1);
expectTypeOf(loaded.author.name).toEqualTypeOf<string>();
expectTypeOf(loaded.comments[0]!.author?.name).toEqualTypeOf<string | undefined>();
expectTypeOf(loaded.tags).toExtend<Tag[]>();
expectTypeOf(loaded).toExtend<Loaded<typeof Post, 'author' | 'tags'>>();
expectTypeOf(await Post.with('author').paginate()).toExtend<Page<Loaded<typeof Post, 'author'>>>();
expectTypeOf((await post.load('author')).name).toEqualTypeOf<string>();
expectTypeOf((await loaded.author.load('posts.tags'))[0]!.tags).toExtend<Tag[]>();
const counted = await User.withCount('posts')
  .with('posts', (posts) => posts.withCount('tags as n'))
  .orderBy('postsCount')
  .firstOrFail();
expectTypeOf([counted.postsCount, counted.posts[0]!.n]).toEqualTypeOf<number[]>();
const flagged = await Post.withExists('tags').withExists('comments as discussed').firstOrFail();
expectTypeOf([flagged.tagsExists, flagged.discussed]).toEqualTypeOf<boolean[]>();
post.relation('tags').sync([loaded.tags[0]!, 'key']);
post.relation('comments').where('body', 'a');
// @ts-expect-error: not loaded
post.author;
// @ts-expect-error: not loaded
loaded.author.posts;
// @ts-expect-error: it may be in the trash
(await Comment.with('post').firstOrFail()).post.title;
// @ts-expect-error: there may be none
(await User.with('profile').firstOrFail()).profile.bio;
// @ts-expect-error
Post.with('auther');
// @ts-expect-error
Post.with('author', 'comments.auther');
// @ts-expect-error
Post.query().with(['tags', 'auther']);
// @ts-expect-error
Post.with('tags', (tags) => tags.where('title', 'a'));
// @ts-expect-error
Post.withCount('coments');
// @ts-expect-error
Post.whereHas('coments');
// @ts-expect-error
post.load('auther');
// @ts-expect-error
post.relation('tagz');
// @ts-expect-error: no pivot
post.relation('comments').attach(1);
// @ts-expect-error: not a tag
post.relation('tags').attach(post);

// Scopes
const featured = await Post.query().scope('featured').scope('by', 1).firstOrFail();
expectTypeOf(featured.author.name).toEqualTypeOf<string>();
User.with('posts', (posts) => posts.scope('extreme').scope((own) => own.where('views', 1)));
// @ts-expect-error
Post.query().scope('extrem');
// @ts-expect-error
Post.query().scope('by', 'Ann');
// @ts-expect-error
Post.query().scope('by');

// Names in snake_case, aggregates, subqueries and JSON paths
const [group] = await Post.select([
  'author_id',
  'COUNT(*) as post_count',
  'SUM(views) as total',
  'COUNT(posts.id) as n',
  'max(created_at)',
])
  .where('author_id', 1)
  .where({ author_id: 1 })
  .whereNull('deleted_at')
  .groupBy('author_id')
  .orderBy('post_count')
  .get();
expectTypeOf([group!.authorId, group!.post_count, group!.n]).toEqualTypeOf<number[]>();
expectTypeOf(group!.total).toEqualTypeOf<number | null>();
expectTypeOf(group!.max).toEqualTypeOf<Date | null>();
expectTypeOf(await Post.orderBy('created_at').max('author_id')).toEqualTypeOf<number | null>();
expectTypeOf((await Post.with('author').all())[0]!.author.name).toEqualTypeOf<string>();
const summed = await User.query()
  .withSum('posts', 'views')
  .withSum('posts as worth', 'price')
  .orderBy('worth')
  .firstOrFail();
expectTypeOf([summed.postsViewsSum, summed.worth] as const).toEqualTypeOf<
  readonly [number, string]
>();
Post.whereIn('authorId', User.select('id')).orWhereHas('tags').update({ author_id: 1 });
Post.query().upsert([{ id: 1, title: 'a' }], { uniqueBy: 'id', update: ['title'] });
Post.destroyMany(1);
model('a', { id: column.id(), meta: column.json() }).where('meta->a[0]', 1).whereNull('meta->b');
// @ts-expect-error
Post.where('author_id', true);
// @ts-expect-error
Post.select('UPPER(title) as t');
// @ts-expect-error: not selected
group!.title;
// @ts-expect-error
User.query().withSum('posts', 'title');
// @ts-expect-error
Post.query().upsert({ title: 'a' }, { uniqueBy: 'titel' });
// @ts-expect-error
Post.where('mtea->a', 1);

// A bare instance does not know its class, so its relations pass unchecked.
expectTypeOf(await new Post().load('author')).toBeUnknown();
new Post().relation('tags').attach(new Tag());

export class Order extends model('orders', {
  id: column.id(),
  input: column.dto(Input),
  madeBy: column.integer(),
}) {
  static relations = { buyer: belongsTo(() => User, { foreignKey: 'madeBy' }) };

  static recent() {
    return Order.orderBy('id', 'desc').with('buyer');
  }

  async buyerName(this: Loaded<typeof Order>): Promise<string> {
    return (await this.load('buyer')).name;
  }
}
expectTypeOf(new Order().input).toEqualTypeOf<Input>();
expectTypeOf((await Order.recent().firstOrFail()).buyer.name).toEqualTypeOf<string>();
new Order().buyerName();
