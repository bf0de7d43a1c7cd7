import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';

/** The application in `folder`, served by a process of its own. `limits` are flags of `ulimit`. */
export async function serveInChild(folder: string, limits?: string) {
  const script = join(projectRoot, 'test/cache/support/serve-in-child.js');
  const node = [process.execPath, script, join(folder, 'config')];
  const [program, ...args] = limits
    ? ['sh', '-c', `ulimit ${limits} && exec "$@"`, 'sh', ...node]
    : node;
  const child = spawn(program!, args, {
    cwd: projectRoot,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  let output = '';
  for (const stream of [child.stdout!, child.stderr!]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const [url] = await Promise.race([once(child, 'message'), exited]);
  if (typeof url !== 'string') throw new Error(`The server did not start:\n${output}`);

  /** Every process is addressed by one name, as behind a proxy. Needs `server.trust_proxy`. */
  async function request(path: string, method = 'GET') {
    const response = await fetch(url + path, {
      method,
      headers: { 'x-forwarded-host': 'example.test' },
    });
    return {
      status: response.status,
      cache: response.headers.get('x-cache'),
      body: await response.text(),
    };
  }
  const outageLines = () =>
    output.split('\n').filter((line) => /is unavailable|available again/.test(line));
  return { request, outageLines, giveUpRoot: () => child.send('give up root') };
}
