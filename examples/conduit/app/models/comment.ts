import { belongsTo, column, model, timestamps } from 'neuron-mvc';
import { Article } from './article.ts';
import { type Profile, User } from './user.ts';

export class Comment extends model('comments', {
  id: column.id(),
  body: column.text(),
  articleId: column.integer().references(() => Article, { onDelete: 'cascade' }),
  authorId: column.integer().references(() => User),
  ...timestamps(),
}) {
  static relations = { author: belongsTo(() => User) };

  static seenBy(viewer: User | undefined) {
    return Comment.with('author', (authors) => User.seenBy(viewer, authors));
  }
}

export type SeenComment = Comment & { readonly author: Profile };
