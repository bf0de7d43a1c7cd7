import { spawn } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { projectRoot } from './machine.ts';
import { tempFolder } from './temp-folder.ts';

const COPIED = ['package.json', 'config', 'views', 'public', 'dist/index.js', 'dist/app'];
const LINKED = ['node_modules', 'dist/src'];

/** A copy of the built demo. It runs on its own defaults, and writes nothing into the checkout. */
export function builtDemo() {
  const folder = tempFolder();
  for (const path of COPIED) {
    cpSync(join(projectRoot, path), join(folder, path), { recursive: true });
  }
  for (const path of LINKED) symlinkSync(join(projectRoot, path), join(folder, path), 'junction');
  return folder;
}

interface Options {
  folder?: string;
  cwd?: string;
  env?: Record<string, string>;
}

/** Starts `node dist/index.js` on a free port, in a process that ends with the test. */
export function spawnDemo({ folder = builtDemo(), cwd = folder, env }: Options = {}) {
  const child = spawn(process.execPath, [join(folder, 'dist/index.js')], {
    cwd,
    env: { PATH: process.env.PATH, PORT: '0', ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<number | string | null>((resolve) => {
    child.on('close', (code, signal) => resolve(code ?? signal));
  });
  const stop = () => {
    child.kill('SIGTERM');
    return ended;
  };
  onTestFinished(async () => void (await stop()), 60_000);
  return { folder, process: child, output, ended, stop };
}

/** The same, once it listens. */
export async function startDemo(options?: Options) {
  const demo = spawnDemo(options);
  const address = () => /Listening on (\S+)\n/.exec(demo.output.stdout)?.[1];
  const settled = () => address() !== undefined || demo.process.exitCode !== null;
  await vi.waitUntil(settled, { timeout: 60_000, interval: 20 });
  const url = address();
  if (!url) throw new Error(`The demo did not start:\n${demo.output.stdout}${demo.output.stderr}`);

  const request = (path: string, init?: RequestInit) =>
    fetch(url + path, { redirect: 'manual', ...init });
  const send = (method: string, path: string, json: unknown, headers = {}) =>
    request(path, {
      method,
      body: JSON.stringify(json),
      headers: { 'content-type': 'application/json', ...headers },
    });

  /** Opens an account, and gives the header with which it writes. */
  async function authorization(name = 'writer') {
    const account = { name, email: `${name}@example.com`, password: 'a long password' };
    await send('POST', '/api/users', account);
    const { token } = (await (await send('POST', '/api/tokens', account)).json()) as any;
    return { authorization: `Bearer ${token}` };
  }
  return { ...demo, url, request, send, authorization };
}
