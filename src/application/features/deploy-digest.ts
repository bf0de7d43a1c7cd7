import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isFolder } from '../loading/locate.ts';

const SOURCE = /\.(?:[cm]?[jt]s|json|ya?ml|ini|eta|md)$/;
const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

/**
 * A digest of the sources in these folders, and of the lock file. It holds no absolute path and no
 * time, so the hosts of one deploy agree on it.
 */
export function deployDigest(basePath: string, folders: readonly string[]): string {
  const digest = createHash('sha256');
  const add = (root: string, file: string): void => {
    const content = ifReadable(() => readFileSync(file));
    if (content) digest.update(`${relative(root, file)}\0${content.length}\0`).update(content);
  };
  for (const name of LOCK_FILES) add(basePath, join(basePath, name));
  for (const folder of folders) for (const file of sourcesIn(folder)) add(folder, file);
  return digest.digest('base64url');
}

/** `entered` ends a loop of links. */
function* sourcesIn(folder: string, entered = new Set<string>()): Generator<string> {
  const real = ifReadable(() => realpathSync(folder));
  if (real === undefined || entered.has(real)) return;
  entered.add(real);
  for (const name of ifReadable(() => readdirSync(folder).sort()) ?? []) {
    if (name.startsWith('.') || name === 'node_modules') continue;
    const path = join(folder, name);
    if (isFolder(path)) yield* sourcesIn(path, entered);
    else if (SOURCE.test(name)) yield path;
  }
}

/** What this process cannot read is no part of its pages. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
