import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { appFolder, controller } from '../helpers/boot-app.ts';
import { freePort } from '../helpers/machine.ts';
import { startNeuron } from '../helpers/run-neuron.ts';
import { type Files, writeFiles } from '../helpers/temp-folder.ts';

const CONTROLLER = 'app/controllers/home-controller.ts';
const PATIENCE = { timeout: 40_000, interval: 50 };
const ROUTES = 'routes:\n  home: { route: /, controller: HomeController@index }\n';

const answering = (word: string) => ({
  [CONTROLLER]: controller(
    'HomeController',
    `index(): string { return '${word} in ' + this.app.environment; }`,
  ),
});

async function startDev(files: Files = {}) {
  const folder = appFolder({ 'config/routes.yaml': ROUTES, ...answering('one'), ...files });
  const port = await freePort();
  const dev = startNeuron(folder, ['dev', '--port', String(port)]);
  const get = async (path: string) => (await fetch(`http://127.0.0.1:${port}${path}`)).text();
  return {
    ...dev,
    folder,
    get,
    save: (changes: Files) => writeFiles(folder, changes),
    answers: (path: string, text: string) =>
      vi.waitFor(async () => expect(await get(path)).toContain(text), PATIENCE),
  };
}

describe('neuron dev', { timeout: 180_000 }, () => {
  it('follows code, YAML and templates, outlives mistakes, and writes the types', async () => {
    const dev = await startDev({
      'index.ts': `import { boot, dispatch } from 'neuron-mvc';
console.log('my own entry');
await dispatch(await boot('config'));`,
    });
    await dev.answers('/', 'one in development');
    await dev.printed(/my own entry/);
    dev.save(answering('two'));
    await dev.answers('/', 'two');

    dev.save({ [CONTROLLER]: 'export class {{' });
    await dev.printed(/home-controller.ts[\s\S]*Waiting for a change/);
    dev.save(answering('three'));
    await dev.answers('/', 'three');

    dev.save({ 'config/routes.yaml': `${ROUTES}  about: { route: /about, view: about }\n` });
    await dev.printed(/there is no view "about"[\s\S]*Waiting for a change/);
    dev.save({ 'views/about.eta': 'first words' });
    await dev.answers('/about', 'first words');
    dev.save({ 'views/about.eta': 'second thoughts' });
    await dev.answers('/about', 'second thoughts');
    expect(readFileSync(join(dev.folder, 'app/routes.generated.ts'), 'utf8')).toContain('about: {');

    dev.process.kill('SIGINT');
    expect((await dev.ended).code).toBe(0);
    await expect(dev.get('/')).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
  });

  it('restarts with the tsconfig.json that was just saved', async () => {
    const pointingAt = (file: string) => ({
      'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { word: [file] } } }),
    });
    const dev = await startDev({
      ...pointingAt('./app/old.ts'),
      'app/old.ts': "export default 'before';",
      'app/new.ts': "export default 'after';",
      [CONTROLLER]: `import word from 'word';\n${controller('HomeController', 'index() { return word; }')}`,
    });
    await dev.answers('/', 'before');
    // Time for the next process to start, and to read the old file.
    await delay(3000);

    dev.save(pointingAt('./app/new.ts'));

    await dev.answers('/', 'after');
  });

  it('replaces a server that hangs, and frees the port when it is killed itself', async () => {
    const hanging = "index() { process.stderr.write('hanging'); for (;;); }";
    const dev = await startDev({ [CONTROLLER]: controller('HomeController', hanging) });
    await dev.printed(/Listening on/);
    dev.get('/').catch(() => {});
    await dev.printed(/hanging/);
    dev.save(answering('two'));
    await dev.answers('/', 'two');

    dev.process.kill('SIGKILL');
    // Its output closes only when the servers that share it have ended too.
    await dev.ended;
    await expect(dev.get('/')).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
  });
});
