import type { ArticleSummary } from '../models/article.ts';
import type { SeenComment } from '../models/comment.ts';
import type { Profile, User } from '../models/user.ts';
import type { Contract } from './contract.ts';

/** Gives models the shapes of the contract. A column that is not named here is never sent. */
export class Presenter {
  readonly #contract: Contract;

  constructor(contract: Contract) {
    this.#contract = contract;
  }

  user(user: User, token: string) {
    return { email: user.email, token, ...this.#person(user) };
  }

  profile(profile: Profile) {
    return { ...this.#person(profile), following: profile.following };
  }

  summary(article: ArticleSummary) {
    return {
      slug: article.slug,
      title: article.title,
      description: article.description,
      // Sorted here, because each database has an order of its own for text.
      tagList: article.tags.map((tag) => tag.name).sort(),
      createdAt: article.createdAt,
      updatedAt: article.updatedAt,
      favorited: article.favorited,
      favoritesCount: article.favoritesCount,
      author: this.profile(article.author),
    };
  }

  article(article: ArticleSummary & { body: string }) {
    return { ...this.summary(article), body: article.body };
  }

  comment({ id, body, createdAt, updatedAt, author }: SeenComment) {
    return { id, body, createdAt, updatedAt, author: this.profile(author) };
  }

  #person({ username, bio, image }: User) {
    const { unset } = this.#contract;
    return { username, bio: bio || unset, image: image || unset };
  }
}
