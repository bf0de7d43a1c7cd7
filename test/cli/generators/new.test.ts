import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../helpers/temp-folder.ts';
import { GIT_URL, neuron, read, refusal, snapshot } from './generated-app.ts';

const manifestOf = (app: string) => JSON.parse(read(app, 'package.json'));

test('writes an application, installs nothing, and prints the next commands', async () => {
  const app = join(tempFolder(), "Zoë's <Café>");

  const printed = await neuron(app, ['new', app, '--from', GIT_URL]);

  expect(printed).toMatch(/Next:\n {2}cd '.*Zoë'\\''s <Café>'\n {2}npm install\n {2}npm run dev$/);
  expect(manifestOf(app).name).toBe('zoe-s-cafe');
  expect(read(app, 'views/partials/nav.eta')).toContain('>Zoë s café</a>');
  expect(Object.keys(snapshot(app))).toEqual(
    expect.arrayContaining(['.gitignore', 'Dockerfile', 'index.ts', 'test/home.test.ts']),
  );
});

test('--api writes no views or public files', async () => {
  const app = tempFolder();

  await neuron(app, ['new', app, '--api', '--from', GIT_URL]);

  expect(Object.keys(snapshot(app)).filter((path) => /^(?:views|public)/.test(path))).toEqual([]);
});

test.for([
  ['https://example.com/neuron-mvc.git#v1', 'git+https://example.com/neuron-mvc.git#v1'],
  ['git@example.com:team/neuron-mvc.git', 'git+ssh://git@example.com:team/neuron-mvc.git'],
  ['https://example.com/neuron-mvc.tgz', 'https://example.com/neuron-mvc.tgz'],
] as const)('--from leaves %s to npm', async ([from, specifier]) => {
  const app = tempFolder();

  await neuron(app, ['new', app, '--from', from]);

  expect(manifestOf(app).dependencies['neuron-mvc']).toBe(specifier);
  expect(read(app, 'Dockerfile')).not.toContain('vendor');
});

test('refuses what is no copy of the framework, and a folder with files in the way', async () => {
  const folder = tempFolder({
    'notes.txt': 'Text',
    'README.md': 'Mine',
    'unbuilt/package.json': '{ "name": "neuron-mvc" }',
  });
  const from = (source: string) => refusal(folder, ['new', folder, '--from', source]);

  expect(await from(join(folder, 'missing.tgz'))).toContain('a tarball, a git URL or a folder');
  expect(await from(join(folder, 'notes.txt'))).toContain('is no tarball of neuron-mvc');
  expect(await from(folder)).toContain('is no copy of neuron-mvc');
  expect(await from(join(folder, 'unbuilt'))).toContain('Run npm install there first');
  expect(await from(GIT_URL)).toContain('README.md');
  expect(await refusal(folder, ['new', join(folder, 'notes.txt')])).toContain('is not a folder');
});
