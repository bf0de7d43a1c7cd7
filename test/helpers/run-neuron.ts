import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { projectRoot } from './machine.ts';

const TSX = pathToFileURL(join(projectRoot, 'node_modules/tsx/dist/loader.mjs')).href;

/** The arguments with which Node runs the command from its sources. */
export const NEURON = [
  '--conditions=neuron-source',
  '--import',
  TSX,
  join(projectRoot, 'src/cli/neuron.ts'),
];

interface Options {
  env?: Record<string, string | number>;
  /** All of standard input. */
  input?: string;
}

/** Starts `neuron` in a folder, such as one of `appFolder`, apart from the machine's variables. */
export function startNeuron(folder: string, args: string[], { env, input = '' }: Options = {}) {
  const child = spawn(process.execPath, [...NEURON, ...args], {
    cwd: folder,
    env: { PATH: process.env.PATH, ...(env as Record<string, string>) },
  });
  child.stdin.on('error', () => {}).end(input);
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

/** Runs `neuron` to its end, and gives `{ stdout, stderr, code }`. */
export function runNeuron(folder: string, args: string[], options?: Options) {
  return startNeuron(folder, args, options).ended;
}
