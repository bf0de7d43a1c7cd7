import type { IncomingMessage } from 'node:http';

const ABSOLUTE_FORM = /^https?:\/\/(?:[^/?#]*@)?([^/?#]+)\/?/i;
/** RFC 2046 lets a boundary hold these, and some clients forget to quote it. */
const BARE_BOUNDARY = /(?<=;[ \t]{0,8}boundary=)(?=[\w'+.-]*[(),/:=?])[\w'()+,./:=?-]+/i;
const WITH_PORT = /^([\d.]+):\d+$|^\[([^\]]+)\](?::\d+)?$/;

/** Gives a request the one spelling that routes, filters and Fastify all read alike, and its URL. */
export function tidyRequest({ url = '/', headers }: IncomingMessage, behindProxy: boolean): string {
  const type = headers['content-type'];
  if (type?.includes('=')) headers['content-type'] = type.replace(BARE_BOUNDARY, '"$&"');

  // Azure's gateways add the client's port, and a hop with a port matches no trusted address.
  const hops = behindProxy ? headers['x-forwarded-for'] : undefined;
  if (hops?.includes(':')) {
    const addresses = String(hops).split(',');
    headers['x-forwarded-for'] = addresses
      .map((hop) => hop.trim().replace(WITH_PORT, '$1$2'))
      .join(', ');
  }

  // The router ignores a fragment, so a filter must not see it as part of the path.
  const fragment = url.indexOf('#');
  const target = fragment < 0 || url.lastIndexOf('?', fragment) >= 0 ? url : url.slice(0, fragment);
  const absolute = target.startsWith('/') ? null : ABSOLUTE_FORM.exec(target);
  if (!absolute) return target;
  // RFC 9112, section 3.2.2: the target's host takes the place of the header.
  headers.host = absolute[1];
  return `/${target.slice(absolute[0].length)}`;
}
