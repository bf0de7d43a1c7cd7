import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { compile } from '../helpers/compile-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';
import { writeFiles } from '../helpers/temp-folder.ts';
import { withPlugins } from './plugin-files.ts';

const notes = `settings: { colour: setting.string('The ink.', { default: 'blue' }) },
routeKeys: { noted: setting.boolean('Take a note.') },
migrations: { create: { up: (schema) => schema.createTable('neuron_notes', { id: neuron.column.id() }), down() {} } },
commands: { 'notes:count': neuron.command({
  description: 'Count the notes',
  run: async ({ app }) => console.log((await app.database.kysely.selectFrom('neuron_notes').selectAll().execute()).length),
}) },
generators: { 'note:generate': generator({
  description: 'Write a note',
  arguments: '<name>',
  run({ args, files }) {
    const name = files.name(args[0], 'a note');
    files.create(files.app('notes', name.path + '.txt'), files.render(new URL('note.tpl', import.meta.url), { name }));
    files.turnOn('./app/plugins/other.js');
  },
}) }`;

const application = () =>
  appFolder({
    ...withPlugins({ notes, other: '' }),
    'config/neuron.yaml': 'system:\n  plugins: [./app/plugins/notes.js] # Ours\n',
    'app/plugins/note.tpl': '[%= name.title %]',
    'config/routes.yaml': `# yaml-language-server: $schema=../node_modules/neuron-mvc/schemas/routes.json
routes:
  home: { route: /, view: home, noted: true }`,
    'views/home.eta': '',
  });

describe("a plugin's part in the neuron command", () => {
  it('is listed, migrated and run', async () => {
    const folder = application();
    const neuron = async (...args: string[]) => (await runNeuron(folder, args)).stdout;
    expect(await neuron('--help')).toMatch(/Plugins\n +notes:count +Count the notes/);
    expect(await neuron('db:migrate')).toContain('migrated notes/create');
    expect(await neuron('notes:count')).toBe('0\n');
    expect(await neuron('check')).toContain('No problems');
    expect((await runNeuron(folder, ['notes:cuont'])).stderr).toContain('"notes:count"?');
  });

  it('generates files, turns plugins on, and is known to editors', async () => {
    const folder = application();
    const read = (path: string) => readFileSync(join(folder, path), 'utf8');
    expect(await runNeuron(folder, ['note:generate', 'Work/ToDo'])).toMatchObject({ code: 0 });
    expect(read('app/notes/work/to-do.txt')).toBe('To do');
    expect(read('config/neuron.yaml')).toContain('notes.js, ./app/plugins/other.js] # Ours');
    expect(read('config/routes.yaml')).toContain('$schema=../node_modules/.neuron/routes.json');
    expect(read('node_modules/.neuron/routes.json')).toContain('Take a note.');
    expect(read('node_modules/.neuron/neuron.json')).toContain('The ink.');
  });

  it('may change the OpenAPI document in TypeScript', async () => {
    const folder = appFolder({
      'app/plugins/described.ts': `import { plugin } from 'neuron-mvc/plugin';
export default plugin({
  name: 'described',
  setup(_app, host) {
    host.describeOperation((operation) => {
      operation.summary = 'Changed';
      operation.tags?.push('More');
    });
    host.describeApi((document) => {
      document.info.title = 'Changed';
    });
  },
});`,
    });
    expect(await compile(folder)).toBe('');
  });

  it('has types only while it is on', async () => {
    const folder = appFolder({
      'config/neuron.yaml': 'system: { plugins: [clock] }',
      'node_modules/clock/package.json': '{ "type": "module", "exports": "./index.js" }',
      'node_modules/clock/index.js': "export default { name: 'clock' };",
      'node_modules/clock/index.d.ts': `import 'neuron-mvc/plugin';
declare module 'neuron-mvc/plugin' {
  interface AppMembers { now: number }
  interface RequestMembers { began: number }
  interface RouteKeys { timed: boolean }
  interface TestHelpers { travel(): void }
}`,
      'app/uses.ts': `import type { Application, Request } from 'neuron-mvc';
import type { TestApplication } from 'neuron-mvc/testing';
export function use(app: Application, request: Request, test: TestApplication): number {
  app.route({ route: '/', timed: true });
  test.travel();
  return app.now + request.app.now - request.began;
}`,
    });
    await runNeuron(folder, ['types']);
    expect(await compile(folder)).toBe('');
    writeFiles(folder, { 'config/neuron.yaml': '' });
    await runNeuron(folder, ['types']);
    expect((await compile(folder)).match(/'(?:timed|travel|now|began)'/g)).toHaveLength(5);
  });
});
