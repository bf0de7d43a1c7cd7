import { Base, HttpResponseStatus } from 'neuron-mvc';
import { Post } from '../models/post.ts';
import { Tag } from '../models/tag.ts';

export class HomeController extends Base {
  async index() {
    const posts = await Post.listed().limit(4).get();
    const tags = await Tag.whereHas('posts').orderBy('name').limit(30).get();
    return this.renderHtml(HttpResponseStatus.OK, { posts, tags }, 'index');
  }
}
