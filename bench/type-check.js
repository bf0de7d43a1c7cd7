// Times `neuron check --types` on a generated application with over 200 templates.
// Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runProgram } from '../dist/src/cli/program.js';

const RESOURCES = 40;
const RUNS = 3;

const root = fileURLToPath(new URL('..', import.meta.url));
const app = mkdtempSync(join(tmpdir(), 'neuron-bench-'));

async function generate(...args) {
  if ((await runProgram(args)) !== 0) throw new Error(`neuron ${args.join(' ')} failed.`);
}

try {
  await generate('new', app, '--from', 'git+https://example.com/neuron-mvc.git');
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(root, join(app, 'node_modules/neuron-mvc'), 'junction');
  for (const name of ['vitest', '@types']) {
    symlinkSync(join(root, 'node_modules', name), join(app, 'node_modules', name), 'junction');
  }
  const config = ['--config', join(app, 'config')];
  for (let index = 0; index < RESOURCES; index++) {
    await generate('scaffold:generate', `Kind${index}Note`, 'title', 'body:text', ...config);
  }
  for (let run = 0; run < RUNS; run++) {
    const started = performance.now();
    const args = [join(root, 'dist/src/cli/neuron.js'), 'check', '--types'];
    const said = execFileSync(process.execPath, args, { cwd: app, encoding: 'utf8' });
    console.log(`${((performance.now() - started) / 1000).toFixed(1)} s  ${said.trim()}`);
  }
} finally {
  rmSync(app, { recursive: true, force: true });
}
