// Builds dist/ and schemas/ afresh. Given a folder, it builds only the framework, and there.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const elsewhere = process.argv[2] && resolve(process.argv[2]);
const [dist, schemas] = ['dist', 'schemas'].map((name) => join(elsewhere ?? root, name));
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

function projectWithoutDemo() {
  const file = join(dist, 'tsconfig.json');
  const compilerOptions = { typeRoots: [join(root, 'node_modules/@types')] };
  const include = [join(root, 'src')];
  mkdirSync(dist, { recursive: true });
  writeFileSync(
    file,
    JSON.stringify({ extends: join(root, 'tsconfig.json'), compilerOptions, include }),
  );
  return file;
}

// Boot loads whatever it finds in dist/app/, so a deleted controller must not stay there.
for (const folder of [dist, schemas]) rmSync(folder, { recursive: true, force: true });

const project = elsewhere ? projectWithoutDemo() : root;
node(join(typescript, 'bin/tsc'), '--project', project, '--outDir', dist, '--stripInternal');
// Templates and style sheets.
cpSync(join(root, 'src'), join(dist, 'src'), {
  recursive: true,
  filter: (path) => !path.endsWith('.ts'),
});
chmodSync(join(dist, 'src/cli/neuron.js'), 0o755);
// A build in another folder has no packages beside it to import.
if (elsewhere) node('--import', 'tsx', 'src/cli/json-schemas/write.ts', schemas);
else node('dist/src/cli/json-schemas/write.js', schemas);
