import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findProgram, freePort } from './machine.ts';
import { tempFolder } from './temp-folder.ts';

export const PGBOUNCER = findProgram('pgbouncer') ?? ['/usr/sbin/pgbouncer'].find(existsSync);

/** A PgBouncer in transaction mode, whose clients share one session on the server. Gives its URL. */
export async function startPgBouncer(serverUrl: string) {
  const { hostname, port, username, password, pathname } = new URL(serverUrl);
  const ownPort = await freePort();
  const folder = tempFolder();
  const secret = password && `password=${decodeURIComponent(password)}`;
  const settings = `[databases]
pooled = host=${hostname} port=${port || 5432} dbname=${pathname.slice(1)} user=${username} ${secret}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${ownPort}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 1
`;
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  chmodSync(folder, 0o755);
  // It refuses to run as root.
  const user = userInfo().uid === 0 ? ['-u', 'nobody'] : [];
  const child = spawn(PGBOUNCER!, [...user, join(folder, 'pgbouncer.ini')]);
  onTestFinished(async () => void (child.kill('SIGKILL') && (await once(child, 'exit'))));
  let output = '';
  await new Promise<void>((resolve, reject) => {
    child.once('exit', () => reject(new Error(`PgBouncer did not start:\n${output}`)));
    child.stderr.on('data', (chunk) => {
      output += chunk;
      if (output.includes('process up')) resolve();
    });
  });
  return `postgres://${username}@127.0.0.1:${ownPort}/pooled`;
}
