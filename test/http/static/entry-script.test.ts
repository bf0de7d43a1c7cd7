import { symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { boot } from 'neuron-mvc';
import { expect, it, onTestFinished } from 'vitest';
import { appFolder } from '../../helpers/boot-app.ts';

const FILES = {
  'public/index.js': 'secret',
  'public/index.ts': 'secret',
  'public/index.js.map': 'secret',
  'public/index.html': 'page',
  'public/js/index.js': 'for the browser',
  'dist/public/index.js': 'secret',
  'dist/index.js': 'secret',
};

/** Gives the statuses of paths, which are sent as they are written. */
async function startedFrom(entry: string, config: string) {
  const folder = appFolder(FILES);
  symlinkSync('index.js', join(folder, 'public/link.txt'));
  const { argv } = process;
  process.argv = [process.execPath, join(folder, entry)];
  onTestFinished(() => void Object.assign(process, { argv }));
  const app = await boot(config, { env: {} });
  onTestFinished(() => app.close());
  const { port } = new URL(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
  const statusOf = (path: string) =>
    new Promise((resolve) => {
      get({ host: '127.0.0.1', port, path, agent: false }, (response) =>
        resolve(response.resume().statusCode),
      );
    });
  return (...paths: string[]) => Promise.all(paths.map(statusOf));
}

it.each([
  ['public/index.js', '../config'],
  ['dist/public/index.js', 'config'],
])('never serves the entry script %s, however it is spelt', async (entry, config) => {
  const statuses = await startedFrom(entry, config);
  const spellings = [
    '/index.js',
    '/%69ndex.js',
    '//index.js',
    '/./index.js',
    '/js/../index.js',
    '/index.js/.',
    '/link.txt',
    '/index.ts',
    '/index.js.map',
  ];

  expect(await statuses(...spellings)).toEqual(spellings.map(() => 404));
  for (const status of await statuses('/index.js%00', '/%zz')) expect([400, 404]).toContain(status);
  expect(await statuses('/', '/js/index.js')).toEqual([200, 200]);
});

it('serves a public/index.js that is not the entry script', async () => {
  const statuses = await startedFrom('dist/index.js', 'config');
  expect(await statuses('/index.js')).toEqual([200]);
});
