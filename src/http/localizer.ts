import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { LocalePrefixes, SubPath } from '../routing/sub-path.ts';
import type { Ambient } from '../support/ambient.ts';
import type { Exchange } from './exchange.ts';
import type { Request } from './request.ts';
import type { HttpResponse } from './response.ts';

/** A request that no stage has seen yet, and that may have no route. */
export interface Arrival {
  readonly request: Request;
  /** The request's own. Its `locale` is to be set here. */
  readonly ambient: Ambient;
  /** Reading these keeps nothing out of a cache, because the locale is in every key. */
  readonly headers: IncomingHttpHeaders;
  /** What `prefixes.of` found in the URL, or empty. */
  readonly prefix: string;
}

/** What a plugin gives `host.localize`. */
export interface Localizer {
  readonly prefixes?: LocalePrefixes;
  /** Gives the step that finishes the request's response, even that of an error. */
  receive(arrival: Arrival): (response: HttpResponse) => void;
}

const strippedPrefixes = new WeakMap<IncomingMessage, string>();

/** A URL as the routes know it. The prefix that it had is kept for the localizer. */
export function withoutLocale(
  message: IncomingMessage,
  url: string,
  subPath: SubPath,
  isRouted: (url: string) => boolean,
): string {
  const prefix = subPath.locales?.of(url);
  if (!prefix) return url;
  strippedPrefixes.set(message, prefix);
  // Routes that spell the sub-path out need it back.
  return subPath.strip(subPath.add(url.slice(prefix.length).replace(/^(?!\/)/, '/')), isRouted);
}

export function localize(localizer: Localizer, exchange: Exchange, ambient: Ambient): void {
  const { request, raw, state } = exchange;
  const prefix = strippedPrefixes.get(raw.raw) ?? '';
  state.beforeSend(localizer.receive({ request, ambient, headers: raw.headers, prefix }));
}
