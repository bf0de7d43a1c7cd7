import type { MaybePromise } from '../support/maybe-promise.ts';

export interface StoredText {
  readonly text: string;
  /** It should be written again, even if nothing in it changes. */
  readonly outdated: boolean;
}

/** Keeps the text of a session behind the value of a cookie. */
export interface SessionStore {
  /** Undefined for a cookie that is forged, damaged or no longer known. */
  read(cookie: string): MaybePromise<StoredText | undefined>;
  /** Gives the cookie's value; undefined if the session that it continues has ended meanwhile. */
  write(text: string, ttl: number, continues?: string): MaybePromise<string | undefined>;
  remove(cookie: string): MaybePromise<void>;
}
