import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { displayPath } from '../../support/errors/problems.ts';
import { humanize, kebabCase } from '../../support/text/naming.ts';
import { ownPackage } from '../own-package.ts';
import { Plan } from './files/plan.ts';
import { render } from './files/template.ts';
import { refuse } from './refuse.ts';
import { schemaLine } from './schema-line.ts';
import { frameworkSource } from './vendor.ts';

export interface NewOptions {
  readonly api: boolean;
  readonly force: boolean;
  readonly from: string | undefined;
}

const FILES = [
  'README.md',
  'index.ts',
  'app/controllers/home-controller.ts',
  'config/neuron.yaml',
  'config/routes.yaml',
  'test/home.test.ts',
  'tsconfig.json',
  'tsconfig.build.json',
  'vitest.config.ts',
  'biome.json',
  'Dockerfile',
  '.dockerignore',
  '.gitignore',
];
const FOR_BROWSERS = [
  'views/layouts/default.eta',
  'views/partials/nav.eta',
  'views/home/index.eta',
  'public/app.css',
];
const TOOLS = ['@biomejs/biome', '@types/node', 'typescript', 'vitest'];

// Boot loads whatever it finds in dist/app/, so a deleted controller must not stay there.
const CLEAN = `node -e "fs.rmSync('dist', { recursive: true, force: true })"`;

export async function planApplication(folder: string, options: NewOptions): Promise<Plan> {
  const { api, force, from } = options;
  const root = resolve(folder);
  if (folder.trim() === '' || (existsSync(root) && !statSync(root).isDirectory())) {
    refuse(`${JSON.stringify(folder)} is not a folder. Name one, or "." for this one.`);
  }
  const { specifier, tarball } = await frameworkSource(from);
  const title = humanize(basename(root)) || 'Application';
  const values = { api, title, schemaLine, isVendored: tarball !== undefined };

  const plan = new Plan(root, force);
  plan.create('package.json', manifest(packageName(root), specifier));
  for (const file of api ? FILES : [...FILES, ...FOR_BROWSERS]) {
    // npm leaves some files that start with a dot out of a package.
    plan.create(file, render(`new/${file.replace(/^\./, '')}`, values));
  }
  if (tarball) plan.create(tarball.path, tarball.bytes);
  if (root !== process.cwd()) plan.nextCommands.push(`cd ${shellWord(displayPath(root))}`);
  plan.nextCommands.push('npm install', 'npm run dev');
  return plan;
}

/** Its tools have the versions with which this copy of the framework is tested. */
function manifest(name: string, framework: string): string {
  const own = JSON.parse(readFileSync(join(ownPackage().folder, 'package.json'), 'utf8'));
  const versions: Record<string, string> = own.devDependencies;
  const fields = {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    engines: own.engines,
    scripts: {
      dev: 'neuron dev',
      clean: CLEAN,
      build: 'npm run clean && neuron types && neuron check --types && tsc -p tsconfig.build.json',
      start: 'node dist/index.js',
      test: 'vitest run',
      lint: 'biome check && neuron types && tsc --noEmit',
    },
    dependencies: { 'better-sqlite3': versions['better-sqlite3'], 'neuron-mvc': framework },
    devDependencies: Object.fromEntries(TOOLS.map((tool) => [tool, versions[tool]])),
    allowScripts: { 'better-sqlite3': true, esbuild: true },
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

function packageName(root: string): string {
  const name = kebabCase(
    basename(root)
      .normalize('NFKD')
      .replace(/[^ -~]/g, ''),
  );
  // Under its own name, the application's imports of the framework would find the application.
  return name === '' || name === 'neuron-mvc' ? 'application' : name;
}

function shellWord(path: string): string {
  if (/^[\w./:][\w./:-]*$/.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}
