import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const SQLITE_BUILDS = join(homedir(), '.cache/neuron-mvc/better-sqlite3');

/** A stranger's environment: none of the checkout's programs, and no database of its tests. */
function environment({ node, ...more } = {}) {
  const own =
    /^(?:npm_(?:package|lifecycle)_|npm_config_(?:local_prefix|allow_scripts)$|NODE_ENV$)/;
  const inherited = Object.entries(process.env).filter(
    ([name]) => !own.test(name) && !/^(?:TEST_)?DATABASE_/.test(name),
  );
  const path = process.env.PATH.split(delimiter).filter((each) => !each.includes('node_modules'));
  return {
    ...Object.fromEntries(inherited),
    PATH: [...(node ? [join(node, 'bin')] : []), ...path].join(delimiter),
    ...(node && { npm_config_nodedir: node }),
    NO_COLOR: '1',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_loglevel: 'error',
    npm_config_prefer_offline: 'true',
    npm_config_better_sqlite3_local_prebuilds: SQLITE_BUILDS,
    ...more,
  };
}

/** Runs a line of shell and gives its standard output. It throws, with all output, if that fails. */
export function run(cwd, command, env) {
  console.log(`$ ${command}`);
  const options = { cwd, env: environment(env), encoding: 'utf8', timeout: 900_000 };
  const { status, stdout, stderr } = spawnSync('bash', ['-ec', command], options);
  if (status !== 0) throw new Error(`"${command}" failed in ${cwd}:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs a server on a free port for as long as `use` takes. */
export async function serve(cwd, command, use, env) {
  console.log(`$ ${command}`);
  const port = await freePort();
  const server = spawn('bash', ['-ec', command], {
    cwd,
    env: environment({ ...env, SERVER_PORT: String(port) }),
    stdio: ['ignore', 'ignore', 'inherit'],
    detached: true,
  });
  const exited = once(server, 'exit');
  const site = `http://127.0.0.1:${port}`;
  try {
    for (let tries = 0; !(await fetch(`${site}/up`).catch(() => undefined))?.ok; tries++) {
      if (server.exitCode !== null || tries > 600) throw new Error(`"${command}" does not serve.`);
      await sleep(100);
    }
    await use(site);
  } finally {
    // npm does not pass a signal on, so it goes to the whole group.
    if (server.exitCode === null) process.kill(-server.pid);
    await exited;
  }
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}
