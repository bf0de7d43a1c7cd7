import { Base, Forbidden, type Request } from 'neuron-mvc';
import { PostChanged } from '../events/post-changed.ts';
import { Comment } from '../models/comment.ts';
import { Post } from '../models/post.ts';

export class CommentController extends Base {
  async create(request: Request<'comment_create'>) {
    const post = await Post.findOrFail(request.params.id);
    const comments = post.relation('comments');
    const comment = await comments.create({ ...request.dto, authorId: request.provided.user.id });
    await this.#announce(post);

    const place = await comments.where('id', '<=', comment.id).count();
    const page = place > Comment.perPage ? Math.ceil(place / Comment.perPage) : undefined;
    return this.redirect(`${this.postShowPath({ id: post.id, page })}#comment-${comment.id}`);
  }

  async destroy(request: Request<'comment_destroy'>) {
    const post = await Post.findOrFail(request.params.id);
    const comment = await post.relation('comments').findOrFail(request.params.comment);
    if (![comment.authorId, post.authorId].includes(request.provided.user.id)) {
      throw new Forbidden('Only its author, or the author of the post, may delete this comment.');
    }
    await comment.delete();
    await this.#announce(post);
    request.session.flash('notice', 'The comment is deleted.');
    return this.redirect(this.postShowPath({ id: post.id }));
  }

  /** In this order, so that open pages find no old copy in the cache when they fetch the comments. */
  async #announce(post: Post) {
    await this.app.events.emit(new PostChanged(post.id));
    await this.app.live.publish(`post:${post.id}`);
  }
}
