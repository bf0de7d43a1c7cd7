import { randomBytes } from 'node:crypto';
import { belongsTo, belongsToMany, column, model, timestamps } from 'neuron-mvc';
import { Tag } from './tag.ts';
import { only, type Profile, User } from './user.ts';

export class Article extends model('articles', {
  id: column.id(),
  slug: column.string().unique().guarded(),
  title: column.string(),
  description: column.text(),
  body: column.text(),
  authorId: column.integer().references(() => User),
  ...timestamps(),
}) {
  static relations = {
    author: belongsTo(() => User),
    tags: belongsToMany(() => Tag),
    fans: belongsToMany(() => User, { pivot: 'favorites' }),
  };

  static withSlug(slug: string) {
    return Article.where({ slug }).firstOrFail();
  }

  /** Articles with all that the API tells of them, in three queries however many there are. */
  static seenBy(viewer: User | undefined, articles = Article.query()) {
    return articles
      .with('author', (authors) => User.seenBy(viewer, authors))
      .with('tags')
      .withCount('fans as favoritesCount')
      .withExists('fans as favorited', only(viewer));
  }

  override beforeSave() {
    if (this.changedColumns().includes('title')) this.slug = slugOf(this.title);
  }
}

export interface ArticleSummary
  extends Pick<Article, 'slug' | 'title' | 'description' | 'createdAt' | 'updatedAt'> {
  readonly author: Profile;
  readonly tags: readonly Tag[];
  readonly favoritesCount: number;
  readonly favorited: boolean;
}

/** The random end lets titles repeat, and keeps an article named "Feed" off the feed's path. */
function slugOf(title: string): string {
  const plain = title
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase();
  const words = plain.slice(0, 80).match(/[a-z\d]+/g) ?? [];
  return [...words, randomBytes(6).toString('hex')].join('-');
}
