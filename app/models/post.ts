import { belongsTo, belongsToMany, column, hasMany, model, NotFound, timestamps } from 'neuron-mvc';
import { attachment } from 'neuron-mvc/files';
import { Comment } from './comment.ts';
import { Tag } from './tag.ts';
import { User } from './user.ts';

export class Post extends model('posts', {
  id: column.id(),
  title: column.string(120),
  summary: column.string(200).nullable(),
  body: column.text(),
  /** The name under /covers/ at which `coverFile` is served. */
  cover: column.string(64).nullable().index(),
  coverFile: attachment().nullable(),
  authorId: column.integer().references(() => User),
  ...timestamps(),
}) {
  static relations = {
    author: belongsTo(() => User),
    tags: belongsToMany(() => Tag),
    comments: hasMany(() => Comment),
  };

  /** Newest first, with all that a reader sees beside a title. */
  static listed(tag?: string | null) {
    const posts = Post.with('author')
      .with('tags', (tags) => tags.orderBy('name'))
      .withCount('comments')
      .orderBy('id', 'desc');
    return tag ? posts.whereHas('tags', (tags) => tags.where('name', tag)) : posts;
  }

  static async read(id: string | number) {
    const post = await Post.listed().findOrFail(id);
    // A post has one address, so /posts/07 is not a second page for /posts/7.
    if (String(post.id) !== String(id)) throw new NotFound('Post not found.');
    return post;
  }
}
