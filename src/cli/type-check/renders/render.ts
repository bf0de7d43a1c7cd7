import type { Overlay, Span } from '../overlay.ts';

/** A call in the user's code that gives a template its data. */
export interface CallSite {
  readonly overlay: Overlay;
  /** Where its first argument starts. */
  readonly start: number;
  /** Where it names the template, or else the call. */
  readonly nameAt: number;
  readonly data: Span | undefined;
}

/** One way in which a template comes to be rendered as a page. */
export interface Render {
  /** Under the views folder, such as `post/show.eta`. */
  readonly page: string;
  readonly layout?: string;
  /** The source of a type, as the module of all `it` types can write it. */
  readonly dataType: string;
  /** The names in the data, as far as they are known. */
  readonly keys?: readonly string[];
  /** The names of values that whoever renders adds to the data. */
  readonly adds?: readonly string[];
  readonly call?: CallSite;
}

export const UNCHECKED = 'any';
