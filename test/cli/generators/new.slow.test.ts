import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../helpers/temp-folder.ts';
import { neuron, read } from './generated-app.ts';

const unpack = (app: string, file: string) =>
  execFileSync('tar', ['-xzOf', 'vendor/neuron-mvc.tgz', `package/${file}`], {
    cwd: app,
  }).toString();

test('packs the copy that runs, built from its sources', async () => {
  const app = tempFolder();

  await neuron(app, ['new', app]);

  expect(JSON.parse(read(app, 'package.json')).dependencies['neuron-mvc']).toBe(
    'file:vendor/neuron-mvc.tgz',
  );
  expect(unpack(app, 'dist/src/cli/generators/templates/new/gitignore.tpl')).toContain('.env');
  expect(JSON.parse(unpack(app, 'schemas/routes.json')).title).toBe('Routes');
  expect(read(app, 'Dockerfile')).toContain('COPY vendor vendor');
}, 180_000);

test('--from packs a folder without running its scripts, and copies a tarball', async () => {
  const manifest = { name: 'neuron-mvc', version: '9.0.0', files: ['dist/src'] };
  const copy = tempFolder({
    'package.json': JSON.stringify({ ...manifest, scripts: { prepare: 'exit 1' } }),
    'dist/src/cli/neuron.js': '// That copy',
  });
  const [first, second] = [tempFolder(), tempFolder()];
  const tarballOf = (app: string) => join(app, 'vendor/neuron-mvc.tgz');

  await neuron(first, ['new', first, '--from', copy]);
  await neuron(second, ['new', second, '--from', tarballOf(first)]);

  expect(unpack(first, 'dist/src/cli/neuron.js')).toBe('// That copy');
  expect(readFileSync(tarballOf(second))).toEqual(readFileSync(tarballOf(first)));
}, 60_000);
