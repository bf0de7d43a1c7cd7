import { belongsToMany, column, model } from 'neuron-mvc';
import { Article } from './article.ts';

export class Tag extends model('tags', {
  id: column.id(),
  name: column.string(100).unique(),
}) {
  static relations = { articles: belongsToMany(() => Article) };

  /**
   * Creates those that are new. Call it outside a transaction: inside, two writers could each
   * hold a new tag that the other waits for.
   */
  static async named(names: readonly string[]): Promise<Tag[]> {
    const tags: Tag[] = [];
    for (const name of new Set(names)) tags.push(await Tag.firstOrCreate({ name }));
    return tags;
  }
}
