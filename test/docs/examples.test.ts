import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../helpers/machine.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const read = (page: string) => readFileSync(join(projectRoot, page), 'utf8');

/** Each example is a module. One that starts with a path lies there, so that others can import it. */
function examplesOf(page: string) {
  const files: Record<string, string> = {};
  for (const [index, [, code = '']] of [
    ...read(page).matchAll(/^```ts\n(.*?)^```$/gms),
  ].entries()) {
    files[/^\/\/ (\S+\.ts)\b/.exec(code)?.[1] ?? `example-${index + 1}.ts`] = code;
  }
  return files;
}

/** Against the built declarations, as an application that has installed the package. */
function compile(files: Record<string, string>) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    lib: ['es2023'],
    types: ['node'],
    allowImportingTsExtensions: true,
    erasableSyntaxOnly: true,
    skipLibCheck: true,
  };
  const folder = tempFolder({
    ...files,
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules/neuron-mvc'), 'junction');
  for (const name of ['@types', 'kysely', 'vitest', 'zod']) {
    symlinkSync(
      join(projectRoot, 'node_modules', name),
      join(folder, 'node_modules', name),
      'junction',
    );
  }
  return new Promise((resolve) => {
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    execFile(process.execPath, [tsc, '--singleThreaded'], { cwd: folder }, (error, stdout) =>
      resolve(stdout || (error?.message ?? '')),
    );
  });
}

const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the manual', () => {
  // The tutorial's examples import generated files; the packaging check follows it and compiles them.
  const pages = PAGES.filter(
    (page) => page !== 'docs/tutorial.md' && read(page).includes('```ts\n'),
  );

  it.each(pages)('has examples that compile in %s', async (page) => {
    expect(await compile(examplesOf(page))).toBe('');
  });

  it('would show an example that does not compile', async () => {
    expect(await compile({ 'a.ts': `import { bot } from 'neuron-mvc';` })).toContain('bot');
  });

  it('has no broken link', () => {
    const broken = PAGES.flatMap((page) =>
      [
        ...read(page)
          .replace(/^```.*?^```$|`[^`\n]*`/gms, '')
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
      ].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isSound =
          existsSync(join(projectRoot, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return isSound ? [] : `${page}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
  });

  it('lists every page in the README', () => {
    expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  });
});
