import type { MaybePromise } from '../../support/maybe-promise.ts';

/** One render's own choice: opt in, opt out, or opt in for so many seconds. */
export type CacheChoice = boolean | { readonly ttl: number };

export type Body = string | Buffer;

/** The part of a view that the cache reads. */
export interface CachedView {
  readonly format: string;
  readonly data: unknown;
  readonly cache?: CacheChoice;
  readonly controller?: abstract new (...args: never[]) => object;
}

/**
 * What a render read besides its data, each with its digest: a layout, a partial, a shared value.
 * One with no digest, such as the session, keeps the render out of the cache.
 */
export type Sources = Map<string, string | undefined>;

/** How the cache has a view rendered. */
export interface Renderer {
  /** The page or the type. Never taken from a request unchecked: each name is remembered. */
  readonly name: string;
  /** Whatever else decides the output and is known before the render. */
  readonly version: readonly (string | null)[];
  render(sources?: Sources): MaybePromise<Body>;
  /** The present digest of a source. */
  digestOf(source: string): string | undefined;
}
