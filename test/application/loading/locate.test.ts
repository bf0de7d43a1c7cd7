import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { appFolder, controller } from '../../helpers/boot-app.ts';
import { freePort, projectRoot } from '../../helpers/machine.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

/** Runs Node on the built framework, as a user would. */
function node(args: string[], cwd: string, env = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (text) => {
      output[name] += text;
    });
  return new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on('close', (code) => resolve({ ...output, code })),
  );
}

const ENTRY = `import { boot } from 'neuron-mvc';
const app = await boot('config');
process.stdout.write((await app.inject('/')).body);
await app.close();`;
const SERVER = `import { boot, dispatch } from 'neuron-mvc';\nawait dispatch(await boot('config'));`;
const ROUTES = {
  'config/routes.yaml': 'routes:\n  home: { route: /, controller: HomeController@index }',
};
const says = (word: string) => controller('HomeController', `index() { return '${word}'; }`);

describe('where code loads from', () => {
  const BUILT = {
    ...ROUTES,
    'index.ts': ENTRY,
    'dist/index.js': ENTRY,
    'app/controllers/home.ts': says('source'),
    'dist/app/controllers/home.js': says('built'),
  };

  it("is dist/app for a built entry, with its own package's config from any working directory", async () => {
    const elsewhere = tempFolder({ 'config/routes.yaml': 'routes: {}' });
    expect(await node([join(appFolder(BUILT), 'dist/index.js')], elsewhere)).toMatchObject({
      stdout: 'built',
    });
  });

  it('is app/ under tsx', async () => {
    const tsx = join(projectRoot, 'node_modules/tsx/dist/cli.mjs');
    expect(await node([tsx, 'index.ts'], appFolder(BUILT))).toMatchObject({ stdout: 'source' });
  });

  it('is app/ for plain JavaScript, in a folder whose name has a space, an accent and a #', async () => {
    const files = {
      ...ROUTES,
      'package.json': '{"type":"module"}',
      'index.js': ENTRY,
      'app/controllers/home.js': says('plain'),
    };
    const folder = appFolder(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`my café #1/${name}`, text])),
    );
    expect(await node(['my café #1/index.js'], folder)).toMatchObject({ stdout: 'plain' });
  });

  it("is the working directory's, when the entry's package has no config folder", async () => {
    const tool = appFolder({ 'tool/package.json': '{"type":"module"}', 'tool/run.js': ENTRY });
    const project = appFolder({ ...ROUTES, 'app/controllers/home.js': says('here') });
    expect(await node([join(tool, 'tool/run.js')], project)).toMatchObject({ stdout: 'here' });
  });
});

describe('a start that fails', () => {
  it('prints its problems without a stack trace, and exits 1', async () => {
    const folder = appFolder({ ...ROUTES, 'index.js': SERVER });
    const { stderr, code } = await node(['index.js'], folder, { CACHE_TTL: 'soon' });
    expect(code).toBe(1);
    expect(stderr.trim().split('\n')).toEqual([
      'The application cannot start: 2 problems.',
      '',
      expect.stringContaining('CACHE_TTL'),
      expect.stringMatching(/^config.routes\.yaml:2:33 {2}route "home": .*"HomeController"/),
    ]);
  });

  it('says in one line that the port is busy', async () => {
    const port = await freePort();
    const holder = createServer().listen(port, '127.0.0.1');
    onTestFinished(() => void holder.close());
    const { stdout, stderr, code } = await node(['index.js'], appFolder({ 'index.js': SERVER }), {
      PORT: String(port),
    });
    expect({ stdout, code }).toEqual({ stdout: '', code: 1 });
    expect(stderr).toMatch(
      new RegExp(`^Cannot listen on 127.0.0.1:${port}: the port is already in use[^\\n]*\\n$`),
    );
  });
});
