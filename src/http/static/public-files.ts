import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { RouteTable } from '../../routing/route-table.ts';
import { redirect } from '../deferred-responses.ts';
import { render } from '../render.ts';
import type { Stage } from '../stage.ts';
import { openFile } from './files.ts';

/** The one hidden folder that is meant to be served (RFC 8615). */
const WELL_KNOWN = '/.well-known';

/** Answers with the file of `folder` that the path names, if there is one. */
export function publicFileStage(folder: string, maxAge: number): Stage {
  return (next) => async (exchange) => {
    const { method, path, search } = exchange;
    // An escaped slash is no separator, and as one it would get around a proxy's rule for a folder.
    if ((method !== 'GET' && method !== 'HEAD') || /%2f/i.test(path)) return next(exchange);
    const name = decodeURIComponent(path);
    const start = name.startsWith(`${WELL_KNOWN}/`) ? WELL_KNOWN : '';
    const open = (ending: string) =>
      openFile(exchange, join(folder, start), name.slice(start.length) + ending, { maxAge });

    const isFolder = name.endsWith('/');
    const file = await open(isFolder ? 'index.html' : '');
    if (file) return file;
    if (isFolder || !(await open('/index.html'))) return next(exchange);
    // The relative links of the page need the slash.
    const location = `${path.replace(/^\/+/, '/')}/${search && `?${search}`}`;
    return render(exchange, redirect(location, 301));
  };
}

/**
 * The paths that get routes of their own, such as `/app.css` and `/images/*`. Fastify's plugins see
 * only routes, and one such as `/{page}` would hide a file. A folder in the reach of another route
 * is listed file by file, so that dynamic routes never touch the disk.
 */
export function publicPaths(
  folder: string,
  table: RouteTable,
  isRouted: (path: string) => boolean,
): string[] {
  const starts = table.routes
    .filter(({ methods, pattern }) => methods.includes('GET') && pattern.parameters.length > 0)
    .map(({ pattern }) => pattern.shape.split(/[{*]/)[0] ?? '');
  const isInReach = (path: string): boolean =>
    starts.some((start) => path.startsWith(start) || start.startsWith(path)) ||
    ['-', '-/-'].some((probe) => isRouted(encodeURI(path + probe)));
  const walk = (path: string): string[] =>
    readdirSync(join(folder, path), { withFileTypes: true }).flatMap((entry) => {
      const child = `${path}/${entry.name}`;
      if ((entry.name.startsWith('.') && child !== WELL_KNOWN) || /[*?#]/.test(child)) return [];
      const isFree = !isRouted(encodeURI(child));
      if (!entry.isDirectory())
        return isFree || table.match('GET', encodeURI(child)) ? [child] : [];
      const hasIndex = isFree && existsSync(join(folder, child, 'index.html'));
      return [
        ...(hasIndex ? [child] : []),
        ...(isInReach(`${child}/`) ? walk(child) : [`${child}/*`]),
      ];
    });
  if (!existsSync(folder)) return [];
  return [...(!isRouted('/') && existsSync(join(folder, 'index.html')) ? ['/'] : []), ...walk('')];
}
