import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { appFolder } from './boot-app.ts';
import { projectRoot } from './machine.ts';
import type { Files } from './temp-folder.ts';

const TSX = pathToFileURL(join(projectRoot, 'node_modules/tsx/dist/loader.mjs')).href;

interface Options {
  files?: Files;
  args?: string[];
  env?: Record<string, string | number>;
}

/** Runs `source` as the entry script of an application, in a process that ends with the test. */
export function startScript(source: string, { files, args = [], env = {} }: Options = {}) {
  const folder = appFolder({ 'index.js': source, ...files });
  const flags = ['--conditions=neuron-source', '--import', TSX];
  const child = spawn(process.execPath, [...flags, 'index.js', ...args], {
    cwd: folder,
    env: { PATH: process.env.PATH, ...(env as Record<string, string>) },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<typeof output & { code: number | null }>((resolve) => {
    child.on('close', (code) => resolve({ ...output, code }));
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });

  /** Waits until the process has printed something that matches. */
  const printed = (pattern: RegExp) =>
    vi.waitFor(
      () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (!match) throw new Error(`No ${pattern} in:\n${output.stdout}${output.stderr}`);
        return match;
      },
      { timeout: 25_000, interval: 20 },
    );
  const url = async () => (await printed(/Listening on (\S+)\n/))[1]!;
  return { folder, process: child, output, ended, printed, url };
}
