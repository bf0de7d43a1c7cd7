import {
  belongsTo,
  belongsToMany,
  column,
  hasMany,
  hasOne,
  model,
  type Query,
  softDeletes,
  timestamps,
} from '../../src/orm/index.ts';

export class User extends model('users', {
  id: column.id(),
  name: column.string(40).unique(),
  role: column.enum(['member', 'admin']).default('member').guarded(),
  token: column.string().nullable().hidden(),
}) {
  static relations = {
    posts: hasMany(() => Post, { foreignKey: 'authorId' }),
    profile: hasOne(() => Profile),
    following: belongsToMany(() => User, {
      pivot: 'follows',
      foreignKey: 'follower_id',
      relatedKey: 'followed_id',
    }),
    followers: belongsToMany(() => User, {
      pivot: 'follows',
      foreignKey: 'followed_id',
      relatedKey: 'follower_id',
    }),
  };
}

export class Profile extends model('profiles', {
  id: column.id(),
  userId: column.integer().references(() => User),
  bio: column.text(),
}) {}

export class Post extends model('posts', {
  id: column.id(),
  title: column.string(),
  views: column.integer().default(0),
  price: column.decimal(10, 2).nullable(),
  authorId: column.integer().references(() => User),
  ...timestamps(),
  ...softDeletes(),
}) {
  static relations = {
    author: belongsTo(() => User),
    comments: hasMany(() => Comment),
    tags: belongsToMany(() => Tag),
  };

  static scopes = {
    by: (posts: Query<typeof Post>, authorId: number) => posts.where({ authorId }),
    extreme: (posts: Query<typeof Post>) => posts.where('views', 10).orWhere('views', 30),
    featured: (posts: Query<typeof Post>) =>
      posts.scope('extreme').with('author').orderBy('views', 'desc'),
  };
}

export class Comment extends model('comments', {
  id: column.id(),
  body: column.text(),
  postId: column.integer().references(() => Post, { onDelete: 'cascade' }),
  authorId: column.integer().nullable().references('users'),
  parentId: column
    .integer()
    .nullable()
    .references(() => Comment),
}) {
  static relations = {
    post: belongsTo(() => Post),
    author: belongsTo(() => User),
    replies: hasMany(() => Comment, { foreignKey: 'parentId' }),
  };
}

export class Tag extends model('tags', {
  id: column.uuid().primary(),
  name: column.string().unique(),
}) {
  static relations = { posts: belongsToMany(() => Post) };
}

export const BLOG = [User, Profile, Post, Comment, Tag];

/** Ann wrote the posts 1 to 3, Bob the post 4, and Cy nothing. */
export async function seedBlog() {
  await User.createMany([{ name: 'Ann' }, { name: 'Bob' }, { name: 'Cy' }]);
  await Post.createMany([
    { title: 'Alpha', views: 10, price: '9.50', authorId: 1 },
    { title: 'Beta', views: 20, price: '10.10', authorId: 1 },
    { title: '100% Gamma', views: 30, price: '100.20', authorId: 1 },
    { title: 'Delta', views: 20, authorId: 2 },
  ]);
  await Comment.createMany([
    { body: 'first', postId: 1, authorId: 2 },
    { body: 'second', postId: 1, authorId: 3, parentId: 1 },
    { body: 'third', postId: 1 },
    { body: 'fourth', postId: 4, authorId: 1 },
  ]);
}

export const idsOf = (models: { id: unknown }[]) => models.map(({ id }) => id);
