import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../helpers/machine.ts';
import { type Files, tempFolder, writeFiles } from '../helpers/temp-folder.ts';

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

/**
 * Compiles against the built declarations, as an application that has installed the package. Each
 * set of files is a project, so that none sees another's types, but one tsc reads the libraries once.
 */
function compile(projects: Record<string, Files>) {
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
  const folder = tempFolder({ 'package.json': '{ "type": "module" }' });
  for (const [name, files] of Object.entries(projects)) {
    writeFiles(join(folder, name), {
      ...files,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules/neuron-mvc'), 'junction');
  for (const name of ['@fastify', '@types', 'kysely', 'vitest', 'zod']) {
    symlinkSync(
      join(projectRoot, 'node_modules', name),
      join(folder, 'node_modules', name),
      'junction',
    );
  }
  return new Promise((resolve) => {
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    const args = [tsc, '--build', '--singleThreaded', ...Object.keys(projects)];
    execFile(process.execPath, args, { cwd: folder }, (error, stdout) =>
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

  it('has examples that compile', { timeout: 180_000 }, async () => {
    const projects = Object.fromEntries(pages.map((page) => [page, examplesOf(page)]));
    expect(await compile(projects)).toBe('');
  });

  it('would show each page whose example does not compile', async () => {
    const wrong = { 'a.ts': `import { bot } from 'neuron-mvc';` };
    const errors = await compile({ 'one.md': wrong, 'two.md': wrong });
    expect(errors).toMatch(/^one\.md.*'bot'.*\n^two\.md.*'bot'/ms);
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
