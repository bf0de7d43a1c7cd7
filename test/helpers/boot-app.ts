import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type BootOptions, boot } from 'neuron-mvc';
import { onTestFinished } from 'vitest';
import { projectRoot } from './machine.ts';
import { type Files, tempFolder } from './temp-folder.ts';

/** An application folder in which `neuron-mvc` is installed, as a link to this checkout. */
export function appFolder(files: Files = {}) {
  const folder = tempFolder({
    'package.json': '{ "type": "module" }',
    'config/neuron.yaml': '',
    ...files,
  });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(projectRoot, join(folder, 'node_modules/neuron-mvc'), 'junction');
  return folder;
}

/** Boots an application made of `files`, apart from the machine's variables, for one test. */
export async function bootApp(files: Files, options: BootOptions = {}) {
  const logging = { destination: 'file', file: 'test.log', format: 'json' };
  const app = await boot(join(appFolder(files), 'config'), {
    env: {},
    ...options,
    settings: { ...options.settings, logging: { ...logging, ...options.settings?.logging } },
  });
  onTestFinished(() => app.close());
  return app;
}

/** The message with which boot refuses an application. */
export async function bootError(files: Files, options?: BootOptions): Promise<string> {
  const outcome = await bootApp(files, options).catch((error) => error);
  if (outcome instanceof Error) return outcome.message;
  throw new Error('The application booted.');
}

/** Closes an application of `bootApp`, and gives the lines of its log. */
export async function closeAndReadLog(app: { basePath: string; close(): Promise<void> }) {
  await app.close();
  const lines = readFileSync(join(app.basePath, 'test.log'), 'utf8').split('\n');
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** The source of a module that exports one controller with these members. */
export function controller(name: string, members: string) {
  return `import * as neuron from 'neuron-mvc';\nexport class ${name} extends neuron.Base {\n${members}\n}\n`;
}

/** An application whose `TestController` has these members, behind these routes. */
export function withController(routes: string, members: string, files: Files = {}): Files {
  return {
    'config/routes.yaml': `routes:\n${routes.replace(/^(?=.)/gm, '  ')}\n`,
    'app/controllers/test-controller.js': controller('TestController', members),
    ...files,
  };
}

export const BROWSER = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
};
