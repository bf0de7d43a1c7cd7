import Negotiator from 'negotiator';
import type { Exchange } from './exchange.ts';

const MEDIA_TYPES: Readonly<Record<string, readonly string[]>> = {
  html: ['text/html', 'application/xhtml+xml'],
  json: ['application/json'],
  xml: ['application/xml', 'text/xml'],
  markdown: ['text/markdown'],
  text: ['text/plain'],
  csv: ['text/csv'],
};

/** The media types that a format stands for. A media type stands for itself. */
export function mediaTypesOf(format: string): readonly string[] {
  return Object.hasOwn(MEDIA_TYPES, format) ? (MEDIA_TYPES[format] ?? []) : [format];
}

/** The offered media type that the client likes best; the first when it does not care. */
export function negotiate(
  accept: string | undefined,
  offered: readonly string[],
): string | undefined {
  if (!accept || accept === '*/*') return offered[0];
  // All text is sent as UTF-8, and to Negotiator a parameter makes another type.
  const types = accept.replace(/; ?charset=[^;,]*/gi, '');
  return new Negotiator({ headers: { accept: types } }).mediaType([...offered]);
}

/** True for a browser that is loading a page, as opposed to a script or another program. */
export function wantsHtml({ raw }: Exchange): boolean {
  const offered = ['application/problem+json', 'application/json', 'text/html'];
  return negotiate(raw.headers.accept, offered) === 'text/html';
}
