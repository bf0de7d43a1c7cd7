import assert from 'node:assert/strict';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, run, SQLITE_BUILDS, write } from './shell.js';

/** Installs a release of Node from the registry, and gives the folder of its bin/ and include/. */
export function installNode(scratch, major) {
  const folder = join(scratch, `node-${major}`);
  // What the `node` package installs for this platform. It has the headers too.
  const name = `node-${process.platform}-${process.arch}`;
  write(folder, { 'package.json': '{}' });
  run(folder, `npm install ${name}@${major}`);
  const node = join(folder, 'node_modules', name);
  assert.match(run(folder, 'node --version', { node }), new RegExp(`^v${major}\\.`));
  return node;
}

/**
 * Where it cannot download a binary, better-sqlite3 compiles for minutes. Its install script first
 * looks in a folder of earlier builds, so each is kept there, for its own Node and version.
 */
export function offerSqliteBuild(project = REPOSITORY, env = {}) {
  const sqlite = join(project, 'node_modules/better-sqlite3');
  const parts = `[require('./package.json').version, process.versions.modules].join('-node-v')`;
  const build = run(sqlite, `node -p "${parts}"`, env).trim();
  const name = `better-sqlite3-v${build}-${process.platform}-${process.arch}.tar.gz`;
  const archive = join(SQLITE_BUILDS, name);
  if (existsSync(archive)) return;
  mkdirSync(SQLITE_BUILDS, { recursive: true });
  run(sqlite, `tar -czf "${archive}.part" build/Release/better_sqlite3.node`);
  renameSync(`${archive}.part`, archive);
}
