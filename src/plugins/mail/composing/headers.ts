import { refuse } from './refuse.ts';

/** A header with no blank in it cannot be folded, and RFC 5322 ends a line at 998 characters. */
const MAX_TEXT_LENGTH = 900;
const MAX_HEADERS = 50;
const BREAKS = /[\p{Cc}\u2028\u2029]+/gu;
const NAME = /^[a-z][a-z\d-]{0,75}$/i;
const OWN_NAME =
  /^(?:from|to|cc|bcc|reply-to|subject|date|message-id|mime-version|content-(?!language).*)$/i;

/** Text for a header. It may be a user's, so a line break in it becomes a blank and is no error. */
export function oneLine(text: unknown, what: string, maxLength = MAX_TEXT_LENGTH): string {
  if (typeof text !== 'string') refuse(`${what} must be a string.`);
  if (text.length > maxLength) {
    refuse(`${what} has ${text.length} characters, and may have ${maxLength}.`);
  }
  return text.replace(BREAKS, ' ').trim();
}

export function checkHeaders(
  headers: Readonly<Record<string, string>> = {},
): Record<string, string> {
  const entries = Object.entries(headers);
  if (entries.length > MAX_HEADERS) refuse(`A mail may have ${MAX_HEADERS} further headers.`);
  return Object.fromEntries(
    entries.map(([name, value]) => {
      if (!NAME.test(name)) refuse(`${JSON.stringify(name)} is not the name of a header.`);
      if (OWN_NAME.test(name)) refuse(`The header ${name} is written by send(), not by "headers".`);
      return [name, oneLine(value, `The header ${name}`)];
    }),
  );
}
