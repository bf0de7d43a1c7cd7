import { HttpResponseStatus, type Query, type Request, transaction } from 'neuron-mvc';
import { Article } from '../models/article.ts';
import { Tag } from '../models/tag.ts';
import { only, type User } from '../models/user.ts';
import { Refusal } from '../services/refusal.ts';
import { ApiController } from './api-controller.ts';

const LONGEST_LIST = 1000;

export class ArticleController extends ApiController {
  index({ dto, provided: { viewer } }: Request<'article_index'>) {
    const { tag, author, favorited } = dto;
    let articles = Article.query();
    if (tag) articles = articles.whereHas('tags', (tags) => tags.where('name', tag));
    if (author) articles = articles.whereHas('author', (users) => users.where('username', author));
    if (favorited)
      articles = articles.whereHas('fans', (fans) => fans.where('username', favorited));
    return this.#list(articles, dto, viewer);
  }

  feed({ dto, provided: { user } }: Request<'article_feed'>) {
    const articles = Article.whereHas('author', (users) => users.whereHas('followers', only(user)));
    return this.#list(articles, dto, user);
  }

  show({ params, provided: { viewer } }: Request<'article_show'>) {
    return this.#one(params, viewer);
  }

  async create({ dto, provided: { user } }: Request<'article_create'>) {
    const tags = await Tag.named(dto.article.tagList);
    const article = await transaction(async () => {
      const article = await Article.create({ ...dto.article, authorId: user.id });
      await article.relation('tags').attach(tags);
      return article;
    });
    return this.renderJson(HttpResponseStatus.CREATED, await this.#one(article, user));
  }

  async update({ params, dto, provided: { user } }: Request<'article_update'>) {
    const article = await this.#owned(params.slug, user);
    const tags = dto.article.tagList && (await Tag.named(dto.article.tagList));
    // New tags are an update too, though they change no column.
    if (tags) article.updatedAt = new Date();
    await transaction(async () => {
      await article.update(dto.article);
      if (tags) await article.relation('tags').sync(tags);
    });
    return this.#one(article, user);
  }

  async destroy({ params, provided: { user } }: Request<'article_destroy'>) {
    const article = await this.#owned(params.slug, user);
    await article.destroy();
  }

  async favorite({ params, provided: { user } }: Request<'article_favorite'>) {
    const article = await Article.withSlug(params.slug);
    await article.relation('fans').attach(user);
    return this.#one(article, user);
  }

  async unfavorite({ params, provided: { user } }: Request<'article_unfavorite'>) {
    const article = await Article.withSlug(params.slug);
    await article.relation('fans').detach(user);
    return this.#one(article, user);
  }

  async #owned(slug: string, user: User) {
    const article = await Article.withSlug(slug);
    if (article.authorId !== user.id) throw new Refusal(403, 'article', 'forbidden');
    return article;
  }

  async #one({ slug }: { slug: string }, viewer: User | undefined) {
    const article = await Article.seenBy(viewer).where({ slug }).firstOrFail();
    return { article: this.present.article(article) };
  }

  async #list(
    articles: Query<typeof Article>,
    { limit, offset }: { limit: number; offset: number },
    viewer: User | undefined,
  ) {
    const page = await Article.seenBy(viewer, articles)
      .select('id', 'authorId', 'slug', 'title', 'description', 'createdAt', 'updatedAt')
      .orderBy('id', 'desc')
      .limit(Math.min(limit, LONGEST_LIST))
      .offset(offset)
      .get();
    return {
      articles: page.map((article) => this.present.summary(article)),
      articlesCount: await articles.count(),
    };
  }
}
