import { Base } from 'neuron-mvc';
import { Tag } from '../models/tag.ts';

export class TagController extends Base {
  /** The tags that are in use, the most used first. */
  async index() {
    const tags = await Tag.whereHas('articles')
      .withCount('articles')
      .orderBy('articlesCount', 'desc')
      .orderBy('id')
      .get();
    return { tags: tags.map((tag) => tag.name) };
  }
}
