import { belongsTo, column, model, timestamps } from 'neuron-mvc';
import { User } from './user.ts';

export class Comment extends model('comments', {
  id: column.id(),
  body: column.text(),
  postId: column.integer().references('posts', { onDelete: 'cascade' }),
  authorId: column.integer().references(() => User),
  ...timestamps(),
}) {
  static relations = { author: belongsTo(() => User) };
  static readonly perPage = 20;
}
