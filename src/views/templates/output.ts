import { SafeHtml, toHtml } from '../../support/text/html.ts';

export type Markup = SafeHtml | '';

/** Empty markup stays a plain string, so that `block('title') || 'Home'` works. */
export function toMarkup(html: string): Markup {
  return html === '' ? '' : new SafeHtml(html);
}

/**
 * What a template has printed. Tags print by assignment, because a call would need a closing
 * bracket, and the expression of `<%~ block('side', () => { %>` ends in a later tag.
 */
export class Output {
  text = '';
  /** The line of the tag being printed, or 0: the place of an error whose stack does not say. */
  line = 0;

  set escaped(value: unknown) {
    this.text += toHtml(value);
    this.line = 0;
  }

  set raw(value: unknown) {
    this.text += value instanceof SafeHtml ? value.valueOf() : String(value ?? '');
    this.line = 0;
  }

  /** Gives what `write` prints, instead of printing it. */
  capture(write: () => void): Markup {
    const before = this.text;
    this.text = '';
    try {
      write();
      return toMarkup(this.text);
    } finally {
      this.text = before;
    }
  }
}
