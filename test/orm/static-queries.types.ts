import { belongsToMany, column, model } from 'neuron-mvc/orm';

class Tag extends model('tags', { id: column.id(), name: column.string() }) {
  static relations = { posts: belongsToMany(() => Post) };
}

class Post extends model('posts', { id: column.id() }) {
  static relations = { tags: belongsToMany(() => Tag) };

  static tagged(name: string) {
    return Post.with('tags', (tags) => tags.select('name')).whereHas('tags', (tags) =>
      tags.where('name', name),
    );
  }
}

const { tags } = await Post.tagged('news').firstOrFail();
export const names: string[] = tags.map((tag) => tag.name);
// @ts-expect-error it was not selected
tags.map((tag) => tag.id);

// @ts-expect-error the callback must give back a query
Post.whereHas('tags', (query) => query.count());
