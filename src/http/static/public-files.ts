import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { RouteTable } from '../../routing/route-table.ts';
import type { Stage } from '../stage.ts';
import { openFile } from './files.ts';

/** Answers with the file of `folder` that the path names, if there is one. */
export function publicFileStage(folder: string, maxAge: number): Stage {
  return (next) => (exchange) => {
    if (exchange.method !== 'GET' && exchange.method !== 'HEAD') return next(exchange);
    const path = decodeURIComponent(exchange.path);
    const name = path.endsWith('/') ? `${path}index.html` : path;
    return openFile(exchange, folder, name, maxAge).then((file) => file ?? next(exchange));
  };
}

/**
 * Files are looked for only after the routes, so that dynamic routes never touch the disk. This
 * finds those that a route such as `/{page}` would hide, which need a static route of their own.
 */
export function hiddenPublicPaths(folder: string, table: RouteTable): string[] {
  const starts = table.routes
    .filter(({ methods, pattern }) => methods.includes('GET') && pattern.parameters.length > 0)
    .map(({ pattern }) => pattern.shape.split(/[{*]/)[0] ?? '');
  const walk = (path: string): string[] =>
    readdirSync(join(folder, path), { withFileTypes: true }).flatMap((entry) => {
      const child = `${path}/${entry.name}`;
      if (entry.name.startsWith('.') || entry.name.includes('*')) return [];
      const isInReach = starts.some(
        (start) => child.startsWith(start) || start.startsWith(`${child}/`),
      );
      if (!isInReach) return [];
      if (entry.isDirectory()) return walk(child);
      return table.match('GET', encodeURI(child)) ? [child] : [];
    });
  return existsSync(folder) ? walk('') : [];
}
