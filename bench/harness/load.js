import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const LOAD_CORE = '1';
export const CONNECTIONS = 64;
const SCRIPT = fileURLToPath(new URL('load.lua', import.meta.url));

/**
 * Runs wrk against a server. With `distinctFrom`, each request has a path and a client address of
 * its own, counted from that number.
 */
export async function load({ server, path, body, distinctFrom }, seconds) {
  const wrk = [
    'wrk',
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    SCRIPT,
    server.url + path,
  ];
  const env = { ...process.env, BODY: body && JSON.stringify(body), DISTINCT_FROM: distinctFrom };
  const { stdout } = await promisify(execFile)('taskset', ['-c', LOAD_CORE, ...wrk], { env });
  const { requests, microseconds, p99, errors } = JSON.parse(stdout.trim().split('\n').at(-1));
  if (errors > 0) throw new Error(`${errors} requests to ${path} failed.`);
  return { requests, rate: (requests / microseconds) * 1e6, p99: p99 / 1000 };
}
