import { Base, HttpResponseStatus, xml } from 'neuron-mvc';
import { Post } from '../models/post.ts';

export class FeedController extends Base {
  async index() {
    const { title, tagline } = this.app.registry.require('blog');
    const posts = await Post.listed().limit(20).get();
    const updated = new Date(Math.max(0, ...posts.map((post) => post.updatedAt.getTime())));

    const entries = posts.map((post) => {
      const url = this.postShowUrl({ id: post.id });
      return xml(
        'entry',
        {},
        { id: url, title: post.title, published: post.createdAt, updated: post.updatedAt },
        xml('author', {}, { name: post.author.name }),
        xml('link', { href: url }),
        post.summary ? xml('summary', {}, post.summary) : null,
        post.tags.map((tag) => xml('category', { term: tag.name })),
      );
    });
    const feed = xml(
      'feed',
      { xmlns: 'http://www.w3.org/2005/Atom' },
      { id: this.homeUrl(), title, subtitle: tagline, updated },
      xml('link', { href: this.homeUrl() }),
      xml('link', { href: this.feedUrl(), rel: 'self' }),
      entries,
    );
    const response = this.renderXml(HttpResponseStatus.OK, feed);
    return response.header('Content-Type', 'application/atom+xml; charset=utf-8');
  }
}
