import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { ViewsSettings } from '../../config/sections/views.ts';
import { escapeHtml } from '../../support/text/html.ts';
import { replaceInSlices } from '../../support/text/replace-in-slices.ts';
import { type Convert, createSafeMarked } from './safe-marked.ts';
import { TimeLimit } from './time-limit.ts';

/** Text this short cannot take long, and the timer's thread would cost more than it does. */
const UNTIMED_LENGTH = 400;
/** Text this long gets the whole of `markdown_max_time`; shorter text gets its share. */
const FULL_TIME_LENGTH = 100_000;
/** Milliseconds past which a result is remembered. */
const SLOW = 5;
/** Has marked compile its patterns before the first text is timed. */
const WARM_UP = '# a\n\n> - *b* __c__ ~~d~~ [e](f) `g` www.h.i\n\nj|k\n-|-\nl|m\n';

/**
 * Formats text that users wrote. marked takes quadratic time on some inputs and overflows the
 * stack on others, so text past a limit is shown whole but plain.
 */
export class UserMarkdown {
  readonly #settings: ViewsSettings;
  readonly #convert: Convert;
  readonly #timeLimit = new TimeLimit();
  /** A page of hostile comments is then slow once, and not for each visitor. */
  readonly #slowTexts = new LRUCache<string, string | false>({
    maxSize: 4_000_000,
    sizeCalculation: (html) => 200 + (html ? html.length : 0),
    ttl: 3_600_000,
  });

  constructor(settings: ViewsSettings) {
    this.#settings = settings;
    this.#convert = createSafeMarked(settings.markdown_max_depth);
    this.#format(WARM_UP);
  }

  render(text: string): string {
    if (text.length > this.#settings.markdown_max_length) return plain(text);
    if (text.length <= UNTIMED_LENGTH) return this.#format(text) ?? plain(text);
    const key = hash('sha256', text, 'base64url');
    return (this.#slowTexts.get(key) ?? this.#formatInTime(text, key)) || plain(text);
  }

  #formatInTime(text: string, key: string): string | false {
    const share = Math.min(1, Math.max(0.1, text.length / FULL_TIME_LENGTH));
    const limit = Math.ceil(this.#settings.markdown_max_time * share);
    const started = performance.now();
    const html = this.#timeLimit.run(limit, () => this.#format(text)) ?? false;
    if (performance.now() - started > SLOW) this.#slowTexts.set(key, html);
    return html;
  }

  #format(text: string): string | undefined {
    try {
      return this.#convert(text);
    } catch {
      // Past a limit, or a fault in marked: neither is a reason to fail the whole page.
      return undefined;
    }
  }
}

function plain(text: string): string {
  return `<p>${replaceInSlices(escapeHtml(text), /\r\n?|\n/g, () => '<br>\n')}</p>\n`;
}
