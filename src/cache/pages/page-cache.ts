import { NeuronError } from '../../support/errors/neuron-error.ts';
import { PAGE } from '../entry.ts';
import { EVERY_PAGE } from '../invalidations.ts';
import type { TieredCache } from '../tiered-cache.ts';

let tieredCacheOf: (pages: PageCache) => TieredCache;

/**
 * Removes pages of routes that have `cache`. This process stops serving them at once, and every
 * other within a second. A storage that is unavailable is no error: the pages go when it returns.
 *
 * ```ts
 * await this.app.pageCache.invalidate('posts', `post:${post.id}`);
 * ```
 */
export class PageCache {
  readonly #cache: TieredCache;

  static {
    tieredCacheOf = (pages) => pages.#cache;
  }

  constructor(cache: TieredCache) {
    this.#cache = cache;
  }

  /** Removes the pages that have any of these tags. */
  async invalidate(...tags: readonly string[]): Promise<void> {
    const names = checkTags(tags);
    if (names.length > 0) await this.#cache.invalidate(names);
  }

  /** Removes every page. */
  async clear(): Promise<void> {
    // The pages are dead once invalidated. Deleting them only gives their room back.
    if (await this.#cache.invalidate([EVERY_PAGE]))
      await this.#cache.clear({ type: PAGE }).catch(() => {});
  }
}

/** Removes the views and pages that have expired or been invalidated, and gives their count. */
export function clearExpiredCache(app: { readonly pageCache: PageCache }): Promise<number> {
  return tieredCacheOf(app.pageCache).gc();
}

/** Plain JavaScript may pass a list, a number or nothing, and must not leave a page behind unawares. */
export function checkTags(tags: readonly unknown[]): string[] {
  return tags.flat().map((tag) => {
    if (typeof tag === 'number' || (typeof tag === 'string' && tag !== ''))
      return canonicalTag(String(tag));
    const given = tag === '' ? 'an empty string' : typeof tag;
    throw new NeuronError('E_INVALID_ARGUMENT', `A cache tag must be some text, not ${given}.`);
  });
}

/** `/posts/07` and `/posts/7` show one record, as may two letter cases of a slug, so they share a tag. */
export function canonicalTag(tag: string): string {
  return tag.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, '');
}
