import type { SessionSettings } from '../config/sections/session.ts';
import type { Synth } from '../dto/synth/synth.ts';
import type { Logger } from '../support/logging/logger.ts';
import { andThen, type MaybePromise } from '../support/maybe-promise.ts';
import { type Contents, isEmpty, type SessionState } from './session.ts';
import type { SessionStore, StoredText } from './store.ts';

/** The version, the second at which the session began, that of its last write, and the synth's text. */
const RECORD = /^1 (\d+) (\d+) (.*)$/s;

/** A session as a request found it. */
export interface FoundSession {
  readonly cookie: string;
  readonly began: number;
  readonly contents: Contents;
  /** The contents as text, to tell whether they have changed. */
  readonly snapshot: string;
  readonly needsRewrite: boolean;
}

export interface SessionCookie {
  readonly value: string;
  readonly maxAge: number;
}

/** The life of sessions in any store: when one has ended, and when one must be written. */
export class Sessions {
  readonly settings: SessionSettings;
  readonly #store: SessionStore;
  readonly #synth: Synth;
  readonly #log: Logger;

  constructor(store: SessionStore, settings: SessionSettings, app: { synth: Synth; log: Logger }) {
    this.settings = settings;
    this.#store = store;
    this.#synth = app.synth;
    this.#log = app.log;
  }

  /** The session of the first cookie that has one. Makes no promise unless the store does. */
  find([cookie, ...others]: readonly string[]): MaybePromise<FoundSession | undefined> {
    if (cookie === undefined) return undefined;
    return andThen(
      this.#store.read(cookie),
      (stored) => (stored && this.#decode(cookie, stored)) ?? this.find(others),
    );
  }

  /** Gives the cookie to set, or what to do with the one that the browser has. */
  async save(
    { contents, renewed }: Pick<SessionState, 'contents' | 'renewed'>,
    found?: FoundSession,
  ): Promise<SessionCookie | 'keep' | 'remove'> {
    const outcome = isEmpty(contents)
      ? 'remove'
      : await this.#write(contents, renewed ? undefined : found);
    // Last, so that a write which fails leaves the old session as it was.
    if (found && (renewed || outcome === 'remove')) await this.#store.remove(found.cookie);
    return outcome;
  }

  async #write(contents: Contents, continued?: FoundSession): Promise<SessionCookie | 'keep'> {
    const text = this.#synth.stringify(contents);
    if (text === continued?.snapshot && !continued.needsRewrite) return 'keep';
    const now = secondsNow();
    const began = continued?.began ?? now;
    const maxAge = Math.max(1, this.#endOf(began, now) - now);
    const value = await this.#store.write(`1 ${began} ${now} ${text}`, maxAge, continued?.cookie);
    return value === undefined ? 'keep' : { value, maxAge };
  }

  #decode(cookie: string, { text, outdated }: StoredText): FoundSession | undefined {
    const [, began, written, snapshot] = RECORD.exec(text) ?? [];
    const now = secondsNow();
    if (!snapshot || now > this.#endOf(Number(began), Number(written))) return undefined;
    // Renewed only past half its time, so that most requests write nothing.
    const needsRewrite = outdated || now - Number(written) > this.settings.ttl / 2;
    try {
      const contents = this.#synth.parse(snapshot) as Contents;
      return { cookie, began: Number(began), contents, snapshot, needsRewrite };
    } catch (error) {
      // A deploy may have dropped a type. An error would meet this visitor on every page.
      this.#log.warn({ err: error }, 'A session could not be read, and counts as ended');
      return undefined;
    }
  }

  #endOf(began: number, written: number): number {
    return Math.min(written + this.settings.ttl, began + this.settings.max_lifetime);
  }
}

function secondsNow(): number {
  return Math.floor(Date.now() / 1000);
}
