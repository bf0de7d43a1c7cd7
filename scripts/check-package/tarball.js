import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, run, write } from './shell.js';

const PUBLISHED = /^(?:dist\/src\/|schemas\/|package\.json$|README\.md$|LICENSE$)/;

/** Packs a copy of the working tree, which is a git repository too. The checkout stays as it is. */
export function pack(scratch) {
  const source = join(scratch, 'source');
  const files = run(REPOSITORY, 'git ls-files -z --cached --others --exclude-standard').split('\0');
  for (const file of files.filter((each) => each && existsSync(join(REPOSITORY, each)))) {
    cpSync(join(REPOSITORY, file), join(source, file));
  }
  const author = '-c user.name=check -c user.email=check@example.com -c commit.gpgsign=false';
  run(source, `git init -q && git add -A && git ${author} commit -qm Snapshot`);
  symlinkSync(join(REPOSITORY, 'node_modules'), join(source, 'node_modules'));
  write(source, { 'dist/src/deleted.js': '' });
  const name = run(source, 'npm pack --pack-destination ..').trim().split('\n').at(-1);
  return { source, tarball: join(scratch, name) };
}

export function checkTarball({ scratch, source, tarball }) {
  const entries = run(scratch, `tar -xvzf "${tarball}"`).trim().split('\n');
  const files = entries.map((entry) => entry.replace('package/', ''));
  const strays = files.filter(
    (file) => !PUBLISHED.test(file) || /deleted\.js|\.test\.js/.test(file),
  );
  assert.deepEqual(strays, [], 'The tarball holds files that are not the framework');

  const declarations = files.filter((file) => file.endsWith('.d.ts'));
  const read = (file) => readFileSync(join(scratch, 'package', file), 'utf8');
  assert.ok(declarations.includes('dist/src/index.d.ts'));
  const leaking = declarations.filter((file) => read(file).includes('@internal'));
  assert.deepEqual(leaking, [], 'Internal members are declared');

  run(source, `node_modules/.bin/publint --strict "${tarball}"`);
  run(source, `node_modules/.bin/attw --profile esm-only "${tarball}"`);
}
