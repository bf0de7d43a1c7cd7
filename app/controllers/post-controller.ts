import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
import { Comment } from '../models/comment.ts';
import { Post } from '../models/post.ts';

const PAGE_SIZE = 6;

export class PostController extends Base {
  async index(request: Request<'post_index'>) {
    const { page, tag } = request.dto;
    const posts = await Post.listed(tag).paginate(page, PAGE_SIZE);
    return this.renderHtml(HttpResponseStatus.OK, { posts, tag }, 'index');
  }

  async show(request: Request<'post_show'>) {
    const post = await Post.read(request.params.id);
    const oldestFirst = post.relation('comments').with('author').orderBy('id');
    const comments = await oldestFirst.paginate(request.dto.page, Comment.perPage);
    return this.renderHtml(HttpResponseStatus.OK, { post, comments }, 'show');
  }

  new() {
    return this.renderHtml(HttpResponseStatus.OK, {}, 'new');
  }

  async create(request: Request<'post_create'>) {
    const post = await this.#publisher.publish(request.provided.user, request.dto);
    request.session.flash('notice', 'Your post is published.');
    return this.redirect(this.postShowPath({ id: post.id }));
  }

  async edit(request: Request<'post_edit'>) {
    const post = await Post.read(request.provided.post.id);
    return this.renderHtml(HttpResponseStatus.OK, { post }, 'edit');
  }

  async update(request: Request<'post_update'>) {
    const post = await this.#publisher.revise(request.provided.post, request.dto);
    request.session.flash('notice', 'Your changes are saved.');
    return this.redirect(this.postShowPath({ id: post.id }));
  }

  async destroy(request: Request<'post_destroy'>) {
    const { post } = request.provided;
    await this.#publisher.remove(post);
    request.session.flash('notice', `“${post.title}” is deleted.`);
    return this.redirect(this.postIndexPath());
  }

  get #publisher() {
    return this.app.registry.require('publisher');
  }
}
