import { Forbidden } from '../../support/errors/http-error.ts';
import { phrased } from '../../support/wording.ts';
import type { Exchange } from '../exchange.ts';
import { mediaTypeOf } from '../input/read-body.ts';
import type { Stage } from '../stage.ts';
import { namedOrigins } from './origins.ts';
import { isOwnOrigin } from './own-site.ts';

/** What any page can make a browser post to any site, with no preflight. */
const UNCHECKED_TYPES =
  /^(?:text\/(?:plain|ping)|multipart\/form-data|application\/(?:x-www-form-urlencoded|ocsp-request|[\w-]*reports?(?:\+json)?))$/;
/** What only a script can post, for a browser that does not say how the request was made. */
const SCRIPTED_TYPES =
  /^(?:application\/(?:(?:[\w.-]+\+)?(?:json|xml)|x-ndjson|graphql|octet-stream|pdf|zip)|text\/(?:csv|xml)|(?:image|audio|video)\/[\w.+-]+)$/;

/** Refuses a write that a page of another origin made a browser send. `origins` may hold `*`. */
export function crossSiteStage(origins: readonly string[]): Stage {
  const trusted = namedOrigins(origins);
  const admitsScripts = origins.includes('*');
  const isAllowed = (exchange: Exchange): boolean =>
    isTrusted(exchange, trusted) || (admitsScripts && neededPreflight(exchange));
  return (next) => (exchange) => {
    const { method, headers } = exchange.raw;
    const { origin, 'sec-fetch-site': site } = headers;
    // A program sends neither header, and has no visitor's cookies to misuse.
    const isOwn = site === undefined ? origin === undefined : site === 'same-origin';
    if (isOwn || method === 'GET' || method === 'HEAD' || isAllowed(exchange)) {
      return next(exchange);
    }
    const error = new Forbidden(
      'This request came from a page of another site. To accept it, list its origin in security.trusted_origins, or set allow_cross_site on the route.',
      { code: 'E_CROSS_SITE' },
    );
    throw phrased(error, 'errors.cross_site');
  };
}

function isTrusted(exchange: Exchange, trusted: readonly RegExp[]): boolean {
  const { origin = '', 'sec-fetch-site': site } = exchange.raw.headers;
  if (site === 'none' || trusted.some((pattern) => pattern.test(origin))) return true;
  // Browsers send Sec-Fetch-Site only to HTTPS and to localhost.
  return site === undefined && URL.canParse(origin) && isOwnOrigin(new URL(origin), exchange);
}

/** A browser lets such a request follow a preflight answered with `*` only without cookies. */
function neededPreflight({ raw: { method, headers } }: Exchange): boolean {
  if (method !== 'POST' || /^(?:Bearer|Token) /i.test(headers.authorization ?? '')) return true;
  const type = mediaTypeOf(headers['content-type']);
  if (UNCHECKED_TYPES.test(type)) return false;
  const mode = headers['sec-fetch-mode'];
  if (mode === undefined) return SCRIPTED_TYPES.test(type);
  return mode === 'cors' && /^[\w.+-]+\/[\w.+-]+$/.test(type);
}
