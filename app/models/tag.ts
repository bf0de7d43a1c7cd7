import { belongsToMany, column, model } from 'neuron-mvc';
import { Post } from './post.ts';

export class Tag extends model('tags', { id: column.id(), name: column.string(30).unique() }) {
  static relations = { posts: belongsToMany(() => Post) };

  /** The tags of these names. Those that do not exist are made. */
  static async named(names: readonly string[]): Promise<Tag[]> {
    const tags: Tag[] = [];
    for (const name of new Set(names)) tags.push(await Tag.firstOrCreate({ name }));
    return tags;
  }
}
