import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { projectRoot } from './machine.ts';

const TSX = pathToFileURL(join(projectRoot, 'node_modules/tsx/dist/loader.mjs')).href;

/** The flags with which Node runs TypeScript. They slow its start, so use them only for that. */
export const WITH_TYPESCRIPT = ['--import', TSX];

/** The URL of a built module, such as `session/secret-file.js`, for a script to import. */
export const builtModule = (path: string) =>
  pathToFileURL(join(projectRoot, 'dist/src', path)).href;

export type Variables = Record<string, string | number>;

/** Starts Node apart from the machine's variables, in a process that ends with the test. */
export function startNode(folder: string, args: string[], env?: Variables) {
  const child = spawn(process.execPath, args, {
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
      { timeout: 60_000, interval: 20 },
    );
  return { process: child, output, ended, printed };
}
