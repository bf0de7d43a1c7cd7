import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, vi } from 'vitest';
import * as sources from '../../../src/cli/load-sources.ts';
import { runProgram } from '../../../src/cli/program.ts';
import * as terminal from '../../../src/cli/terminal.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { tempFolder, writeFiles } from '../../helpers/temp-folder.ts';

/** Never fetched: `new` only writes it down. */
export const GIT_URL = 'git+https://example.com/neuron-mvc.git';

const TOOLS = {
  biome: '@biomejs/biome/bin/biome',
  tsc: 'typescript/bin/tsc',
  vitest: 'vitest/vitest.mjs',
};

/** An application of `neuron new`, with links to this checkout in place of `npm install`. */
export async function newApp(...options: string[]) {
  const folder = tempFolder();
  await neuron(folder, ['new', folder, '--from', GIT_URL, ...options]);
  link(folder, 'neuron-mvc', projectRoot);
  for (const name of ['vitest', '@types/node']) link(folder, name);
  writeFiles(folder, {
    'storage/vitest.config.mjs': `export default {
      ssr: { resolve: { conditions: ['neuron-source', 'node'] } },
      test: { testTimeout: 60000, maxWorkers: 1, isolate: false },
    };`,
  });
  return folder;
}

export function link(folder: string, name: string, to = join(projectRoot, 'node_modules', name)) {
  const place = join(folder, 'node_modules', name);
  mkdirSync(dirname(place), { recursive: true });
  symlinkSync(to, place, 'junction');
}

/** Runs a generator in this process, which is much quicker than starting one. */
export async function generate(folder: string, line: string | string[]) {
  const args = typeof line === 'string' ? line.split(' ') : line;
  const printed: string[] = [];
  const keep = (text = '') => void printed.push(text);
  const spies = [
    vi.spyOn(terminal, 'print').mockImplementation(keep),
    vi.spyOn(terminal, 'note').mockImplementation(keep),
    // Vitest loads TypeScript here, and a second loader would stay for all later test files.
    vi.spyOn(sources, 'loadSources').mockResolvedValue(),
  ];
  const config = args[0] === 'new' ? [] : ['--config', join(folder, 'config')];
  const code = await runProgram([...args, ...config]).finally(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return { code, output: stripVTControlCharacters(printed.join('\n')) };
}

/** Runs a generator that must succeed, and gives what it printed. */
export async function neuron(folder: string, line: string | string[]) {
  const { code, output } = await generate(folder, line);
  expect(code, output).toBe(0);
  return output;
}

/** Runs a generator that must fail and change nothing, and gives its message. */
export async function refusal(folder: string, line: string | string[]) {
  const before = snapshot(folder);
  const { code, output } = await generate(folder, line);
  expect(code, output).toBe(1);
  expect(snapshot(folder)).toEqual(before);
  return output;
}

/** Runs the linter, the compiler and the generated tests, and gives the number of those. */
export async function expectSound(folder: string) {
  const [linter, compiler, tests] = await Promise.all([
    tool(folder, 'biome', 'check --error-on-warnings'),
    tool(folder, 'tsc', '--noEmit --singleThreaded'),
    tool(folder, 'vitest', 'run --config storage/vitest.config.mjs --root .'),
  ]);
  const failures = [linter, compiler, tests].filter(({ failed }) => failed);
  if (failures.length > 0) throw new Error(failures.map(({ output }) => output).join('\n'));
  return Number(/Tests +(\d+) passed/.exec(tests.output)?.[1]);
}

export function read(folder: string, file: string) {
  return readFileSync(join(folder, file), 'utf8');
}

/** Every file and folder, with its content. */
export function snapshot(folder: string, within = ''): Record<string, string> {
  const entries = readdirSync(join(folder, within)).filter((name) => name !== 'node_modules');
  return Object.assign(
    {},
    ...entries
      .map((name) => join(within, name))
      .map((path) =>
        statSync(join(folder, path)).isDirectory()
          ? { [path]: 'folder', ...snapshot(folder, path) }
          : { [path]: read(folder, path) },
      ),
  );
}

function tool(cwd: string, name: keyof typeof TOOLS, args: string) {
  const script = join(projectRoot, 'node_modules', TOOLS[name]);
  const env = { PATH: process.env.PATH, NO_COLOR: '1' };
  return new Promise<{ failed: boolean; output: string }>((resolve) => {
    execFile(process.execPath, [script, ...args.split(' ')], { cwd, env }, (error, out, err) =>
      resolve({ failed: error !== null, output: out + err }),
    );
  });
}
