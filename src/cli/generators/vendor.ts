import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { ownPackage } from '../own-package.ts';
import { quoted, refuse } from './refuse.ts';

/** How a new application gets the framework, which no registry has. */
export interface FrameworkSource {
  /** For the dependencies in package.json. */
  readonly specifier: string;
  readonly tarball?: { readonly path: string; readonly bytes: Buffer };
}

const TARBALL = 'vendor/neuron-mvc.tgz';
const RUNS_SOURCES = import.meta.url.endsWith('.ts');

/**
 * A URL is left for npm to fetch. Anything on this machine is packed into the application, which
 * so outlives a cleared cache, a deleted checkout and a move to another host.
 */
export async function frameworkSource(from: string | undefined): Promise<FrameworkSource> {
  if (from === undefined) return vendored(await pack(ownPackage().folder, RUNS_SOURCES));
  const path = resolve(from);
  if (from === '' || !fs.existsSync(path)) return { specifier: remoteSpecifier(from) };
  if (fs.statSync(path).isFile()) return vendored(readTarball(path));
  return vendored(await pack(path, fs.existsSync(join(path, 'node_modules/typescript'))));
}

function vendored(bytes: Buffer): FrameworkSource {
  return { specifier: `file:${TARBALL}`, tarball: { path: TARBALL, bytes } };
}

function remoteSpecifier(url: string): string {
  if (/^(?:git(?:\+\w+)?:\/\/|(?:github|gitlab|bitbucket):)\S/.test(url)) return url;
  if (/^https?:\/\/\S+\.(?:tgz|tar\.gz)(?:\?\S*)?$/.test(url)) return url;
  if (/^(?:https?|ssh|file):\/\/\S/.test(url)) return `git+${url}`;
  if (/^[\w.-]+@[\w.-]+:\S+$/.test(url)) return `git+ssh://${url}`;
  return refuse(`--from takes a tarball, a git URL or a folder, and ${quoted(url)} is none.`);
}

function readTarball(file: string): Buffer {
  const bytes = fs.readFileSync(file);
  try {
    if (gunzipSync(bytes).includes('/dist/src/cli/neuron.js\0')) return bytes;
  } catch {
    // It is not even gzip, which the same advice covers.
  }
  return refuse(`${file} is no tarball of neuron-mvc. Make one with npm pack in its folder.`);
}

/** Packs a copy, because npm would run the `prepare` script of the folder itself. */
async function pack(folder: string, buildAnew: boolean): Promise<Buffer> {
  const { scripts: _scripts, ...manifest } = readManifest(folder);
  const stage = fs.mkdtempSync(join(tmpdir(), 'neuron-pack-'));
  try {
    if (buildAnew) await run(process.execPath, [join(folder, 'scripts/build.js'), stage], folder);
    else copyBuild(manifest, folder, stage);
    fs.writeFileSync(join(stage, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    copy(['README.md', 'LICENSE'], folder, stage);
    // Under `npm run` or npx, npm's options arrive in the environment and would apply here too.
    await run('npm', ['pack', '--pack-destination=.', '--dry-run=false', '--global=false'], stage);
    return fs.readFileSync(join(stage, `${manifest.name}-${manifest.version}.tgz`));
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

function copyBuild({ files }: Manifest, folder: string, stage: string): void {
  if (!fs.existsSync(join(folder, 'dist/src/cli/neuron.js'))) {
    refuse(`${folder} is not built. Run npm install there first.`);
  }
  copy(files, folder, stage);
}

function copy(names: readonly string[], from: string, to: string): void {
  for (const name of names.filter((each) => fs.existsSync(join(from, each)))) {
    fs.cpSync(join(from, name), join(to, name), { recursive: true });
  }
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly files: readonly string[];
  readonly [field: string]: unknown;
}

function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  const manifest = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
  return manifest?.name === 'neuron-mvc' ? manifest : refuse(`${folder} is no copy of neuron-mvc.`);
}

async function run(command: string, args: readonly string[], cwd: string): Promise<void> {
  // On Windows, npm is a script that only a shell runs.
  const shell = command === 'npm' && process.platform === 'win32';
  try {
    await promisify(execFile)(command, args, { cwd, shell });
  } catch (error) {
    const { stdout = '' } = error as { stdout?: string };
    refuse(`neuron-mvc could not be packed: ${messageOf(error)}\n${stdout}`.trim());
  }
}
