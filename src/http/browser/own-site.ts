import type { Exchange } from '../exchange.ts';

const NOWHERE = 'http://site.invalid';

/** Whether `url` has the origin of `system.url`, or the host that the request was sent to. */
export function isOwnOrigin(url: URL, { runtime, raw, secure }: Exchange): boolean {
  const configured = runtime.system.url;
  if (configured !== undefined && `${configured}/`.startsWith(`${url.origin}/`)) return true;
  // A proxy that is not trusted hides HTTPS, so that scheme passes either way.
  if (url.protocol !== 'https:' && (secure || url.protocol !== 'http:')) return false;
  const own = `${url.protocol}//${raw.host}`;
  return URL.canParse(own) && new URL(own).host === url.host;
}

/** The path and query that `target` names on this site. Undefined if it could lead elsewhere. */
export function localPath(target: unknown, exchange: Exchange): string | undefined {
  if (typeof target !== 'string' || !/^(?:\/|https?:\/\/)/i.test(target)) return undefined;
  // Parsed as a browser would, to which `/\host` and `/<tab>/host` are other sites.
  const url = URL.canParse(target, NOWHERE) ? new URL(target, NOWHERE) : undefined;
  if (!url || (url.origin !== NOWHERE && !isOwnOrigin(url, exchange))) return undefined;
  // A whole URL outside the sub-path is that of a neighbour on the same host.
  if (url.origin !== NOWHERE && !exchange.runtime.routes.subPath.holds(url.pathname))
    return undefined;
  return url.pathname.startsWith('//') ? undefined : url.pathname + url.search + url.hash;
}
