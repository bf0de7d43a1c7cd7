import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { run, serve, write } from './shell.js';

const BLOCK = /^```(\w+)\n(.*?)^```$(.*?)(?=^```|$(?!\n))/gms;
const FILE_NAME = /^(?:\/\/|#|<!--) ([\w/.-]+\.\w+)(?: -->)?\n/;
const SERVERS = ['npm run dev', 'npm start'];

/**
 * Does what docs/tutorial.md says: runs its shell blocks, and saves the blocks that start with a
 * file's name. A server must answer at each address in the text that follows its block.
 */
export async function checkTutorial({ scratch, source, tarball }) {
  let folder = join(scratch, 'tutorial');
  cpSync(tarball, join(folder, basename(tarball)));
  const env = { npm_config_cache: privateNpmCache(scratch), npm_config_yes: 'true' };
  const blocks = [...readFileSync(join(source, 'docs/tutorial.md'), 'utf8').matchAll(BLOCK)];
  assert.ok(blocks.length > 5, 'The tutorial has lost its blocks');

  for (const [, language, code, prose] of blocks) {
    if (language !== 'sh') {
      const [line, name] = FILE_NAME.exec(code) ?? assert.fail(`No file is named in:\n${code}`);
      write(folder, { [name]: code.slice(line.length) });
      continue;
    }
    for (const command of code.trim().split('\n')) {
      if (command.startsWith('cd ')) folder = join(folder, command.slice('cd '.length));
      else if (SERVERS.includes(command)) await serve(folder, command, visitAll(prose), env);
      else run(folder, command, env);
      // The application must not depend on the copy that generated it.
      rmSync(join(env.npm_config_cache, '_npx'), { recursive: true, force: true });
    }
  }
}

function visitAll(prose) {
  const paths = [...prose.matchAll(/<http:\/\/127\.0\.0\.1:3000(.*?)>/g)].map(([, path]) => path);
  assert.ok(paths.length > 0, 'The tutorial starts a server, and names no address');
  return async (site) => {
    for (const path of paths) {
      const { status } = await fetch(site + path, { headers: { accept: 'text/html' } });
      assert.equal(status, 200, `${path} answers ${status}`);
    }
  };
}

/** It shares the downloads of the real one, and has its own place for what npx installs. */
function privateNpmCache(scratch) {
  const cache = join(scratch, 'npm-cache');
  mkdirSync(cache);
  symlinkSync(
    join(run(scratch, 'npm config get cache').trim(), '_cacache'),
    join(cache, '_cacache'),
  );
  return cache;
}
