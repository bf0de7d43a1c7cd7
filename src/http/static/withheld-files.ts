import { existsSync, realpathSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { NotFound } from '../../support/errors/http-error.ts';
import type { Stage } from '../stage.ts';

/**
 * Answers 404 for those of `files` that lie in `folder`, and costs nothing where none does. Real
 * paths are compared, so that no other spelling of a name and no link gets past.
 */
export function withholdingStage(folder: string, files: readonly string[]): Stage | undefined {
  const root = existsSync(folder) ? realpathSync.native(folder) + sep : undefined;
  const isInside = (file: string): boolean =>
    root !== undefined && (realpathSync.native(dirname(file)) + sep).startsWith(root);
  const withheld = files
    .filter((file) => existsSync(file) && isInside(file))
    .map((file) => realpathSync.native(file));
  if (withheld.length === 0) return undefined;
  return (next) => async (exchange) => {
    const asked = await realpath(join(folder, decodeURIComponent(exchange.path))).catch(() => '');
    if (withheld.includes(asked)) throw new NotFound();
    return next(exchange);
  };
}
