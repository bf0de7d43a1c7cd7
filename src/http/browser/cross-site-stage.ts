import { Forbidden } from '../../support/errors/http-error.ts';
import type { Exchange } from '../exchange.ts';
import { mediaTypeOf } from '../input/read-body.ts';
import type { Stage } from '../stage.ts';
import { isOwnOrigin } from './own-site.ts';

/** What any page can post to any site, with no preflight. */
const UNCHECKED_TYPES = /^(?:text\/plain|multipart\/form-data|application\/x-www-form-urlencoded)$/;

/** Refuses a write that a page of another origin made a browser send. `trusted` may hold `*`. */
export function crossSiteStage(trusted: ReadonlySet<string>): Stage {
  return (next) => (exchange) => {
    const { method, headers } = exchange.raw;
    const { origin, 'sec-fetch-site': site } = headers;
    // A program sends neither header, and has no visitor's cookies to misuse.
    const isOwn = site === undefined ? origin === undefined : site === 'same-origin';
    if (isOwn || method === 'GET' || method === 'HEAD' || isAllowed(exchange, trusted)) {
      return next(exchange);
    }
    throw new Forbidden(
      'This request came from a page of another site. To accept it, list its origin in security.trusted_origins, or set allow_cross_site on the route.',
      { code: 'E_CROSS_SITE' },
    );
  };
}

function isAllowed(exchange: Exchange, trusted: ReadonlySet<string>): boolean {
  const { origin = '', 'sec-fetch-site': site } = exchange.raw.headers;
  if (site === 'none' || trusted.has(origin)) return true;
  if (trusted.has('*') && neededPreflight(exchange)) return true;
  // Browsers send Sec-Fetch-Site only to HTTPS and to localhost.
  return site === undefined && URL.canParse(origin) && isOwnOrigin(new URL(origin), exchange);
}

/** A browser lets such a request follow a preflight answered with `*` only without cookies. */
function neededPreflight({ raw: { method, headers } }: Exchange): boolean {
  if (method !== 'POST' || /^(?:Bearer|Token) /i.test(headers.authorization ?? '')) return true;
  const type = mediaTypeOf(headers['content-type']);
  return /^[\w.+-]+\/[\w.+-]+$/.test(type) && !UNCHECKED_TYPES.test(type);
}
