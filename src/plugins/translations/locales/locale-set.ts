import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { canonicalTag, lineageOf, writingOf } from './tags.ts';

/** Of `Accept-Language`. The languages beyond it are not considered. */
const MAX_HEADER_LENGTH = 256;
const REMEMBERED_HEADERS = 500;

/** The locales that an application offers, and which of them a visitor gets. */
export class LocaleSet {
  readonly all: readonly string[];
  readonly default: string;
  readonly #writings: ReadonlyMap<string, string>;
  readonly #bySpelling: ReadonlyMap<string, string>;
  readonly #byHeader = new LRUCache<string, string>({ max: REMEMBERED_HEADERS });

  constructor(all: readonly string[]) {
    this.all = all;
    this.default = all[0] ?? 'en';
    this.#writings = new Map(all.map((locale) => [locale, writingOf(locale)]));
    this.#bySpelling = new Map(all.map((locale) => [locale.toLowerCase(), locale]));
  }

  /** The locale of exactly this name, however it is spelled. */
  named(written: string): string | undefined {
    return this.#bySpelling.get(written.toLowerCase().replaceAll('_', '-'));
  }

  /** The closest locale: `de` for `de-AT`, or else `de-CH`. Undefined for another language. */
  closestTo(written: unknown): string | undefined {
    if (typeof written !== 'string') return undefined;
    if (this.#writings.has(written)) return written;
    const tag = canonicalTag(written);
    if (!tag) return undefined;
    const writing = writingOf(tag);
    const offered = lineageOf(tag).filter((each) => this.#writings.has(each));
    const isReadable = (locale: string): boolean => this.#writings.get(locale) === writing;
    return offered.find(isReadable) ?? this.all.find(isReadable) ?? offered[0];
  }

  negotiate(acceptLanguage = ''): string {
    const header =
      acceptLanguage.length > MAX_HEADER_LENGTH
        ? acceptLanguage.slice(0, MAX_HEADER_LENGTH).replace(/[^,]*$/, '')
        : acceptLanguage;
    let locale = this.#byHeader.get(header);
    if (locale === undefined) {
      const wanted = new Negotiator({ headers: { 'accept-language': header } }).languages();
      locale = wanted.map((tag) => this.closestTo(tag)).find(Boolean) ?? this.default;
      this.#byHeader.set(header, locale);
    }
    return locale;
  }
}
