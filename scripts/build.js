// Builds into a fresh dist/: that of the repository, or else of the folder that is named.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const output = join(resolve(process.argv[2] ?? root), 'dist');
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// Boot loads whatever it finds in dist/app/, so a deleted controller must not stay there.
rmSync(output, { recursive: true, force: true });
node(join(typescript, 'bin/tsc'), '--outDir', output, '--stripInternal');
cpSync(join(root, 'src'), join(output, 'src'), {
  recursive: true,
  filter: (path) => !path.endsWith('.ts'),
});
const command = join(output, 'src/cli/neuron.js');
if (existsSync(command)) chmodSync(command, 0o755);
