import type { Request } from 'neuron-mvc';
import { Article } from '../models/article.ts';
import { Comment } from '../models/comment.ts';
import { Refusal } from '../services/refusal.ts';
import { ApiController } from './api-controller.ts';

export class CommentController extends ApiController {
  async index({ params, provided: { viewer } }: Request<'comment_index'>) {
    const article = await Article.withSlug(params.slug);
    const comments = await Comment.seenBy(viewer)
      .where('articleId', article.id)
      .orderBy('id')
      .get();
    return { comments: comments.map((comment) => this.present.comment(comment)) };
  }

  async create({ params, dto, provided: { user } }: Request<'comment_create'>) {
    const article = await Article.withSlug(params.slug);
    const { id } = await Comment.create({
      ...dto.comment,
      articleId: article.id,
      authorId: user.id,
    });
    const comment = this.present.comment(await Comment.seenBy(user).findOrFail(id));
    return this.renderJson(this.contract.newCommentStatus, { comment });
  }

  async destroy({ params, provided: { user } }: Request<'comment_destroy'>) {
    const article = await Article.withSlug(params.slug);
    const comment = await Comment.where('articleId', article.id).findOrFail(params.id);
    if (comment.authorId !== user.id) throw new Refusal(403, 'comment', 'forbidden');
    await comment.delete();
  }
}
