import type { Reads } from '../cache/reads.ts';
import type { CacheChoice } from '../cache/views/renderer.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';

/** What a controller's `render*` methods describe. */
export interface View {
  /** `html`, `markdown`, `json`, `xml` or a registered type. */
  readonly format: string;
  readonly data: unknown;
  /** The controller's folder, such as `admin/user_profile`; empty for none. */
  readonly folder: string;
  /** `index` by default. A leading slash names the views folder instead of the controller's. */
  readonly page?: string;
  /** `default` by default; null gives a fragment. */
  readonly layout?: string | null;
  readonly cache?: CacheChoice;
  readonly controller?: abstract new (...args: never[]) => object;
}

/** What `app.views.render` turns into a string. */
export interface StandaloneView {
  /** Under the views folder, such as `post/show`. Only `html` and `markdown` have one. */
  readonly page?: string;
  readonly data?: unknown;
  /** `html` by default; or `markdown`, `json`, `xml` or a registered type. */
  readonly format?: string;
  /** By default, only one that the template names. Null allows none. */
  readonly layout?: string | null;
  /** Values that templates read where the data has none of that name. */
  readonly defaults?: object;
  /** The templates write plain text: nothing is escaped, and a tag that prints keeps its line break. */
  readonly plainText?: boolean;
}

export interface RenderContext {
  /** Whoever hands a template something of the request notes it here. */
  readonly reads: Reads;
}

export interface RenderedView {
  readonly contentType: string;
  readonly body: string | Buffer;
}

/**
 * A format of the application's own.
 *
 * ```ts
 * app.views.registerType('lines', {
 *   contentType: 'text/plain; charset=utf-8',
 *   render: (lines: string[]) => lines.join('\n'),
 * });
 * ```
 */
export interface ViewType<Data = unknown> {
  /** `text/plain; charset=utf-8` by default. */
  readonly contentType?: string;
  render(data: Data): MaybePromise<string | Buffer>;
}
