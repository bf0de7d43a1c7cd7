import { join } from 'node:path';
import { Application } from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { describe, expect, it } from 'vitest';
import { appFolder, bootApp, bootError, closeAndReadLog } from '../helpers/boot-app.ts';
import { pluginSource, withPlugins } from './plugin-files.ts';

const noting = (name: string) =>
  `setup(app) { app.registry.set('order', [...(app.registry.get('order') ?? []), '${name}']); }`;
const listing = (entry: string) => ({ 'config/neuron.yaml': `system:\n  plugins: [${entry}]` });

describe('system.plugins', () => {
  it('sets plugins up in its order, each after what it requires, and before initializers', async () => {
    const app = await bootApp({
      ...withPlugins({ a: `requires: ['c'], ${noting('a')}`, b: noting('b'), c: noting('c') }),
      'app/initializers/last.js': `export default class { ${noting('init').replace('setup', 'run')} }`,
    });
    expect(app.registry.get('order')).toEqual(['c', 'a', 'b', 'init']);
  });

  it('finds a package that can only be imported, from the application', async () => {
    const app = await bootApp({
      ...listing('"@acme/clock"'),
      'node_modules/@acme/clock/package.json':
        '{ "type": "module", "exports": { "import": "./main.js" } }',
      'node_modules/@acme/clock/main.js': `export default { name: 'clock', ${noting('clock')} };`,
    });
    expect(app.registry.get('order')).toEqual(['clock']);
  });

  it('takes the built twin of a source', async () => {
    const app = await bootApp({
      ...listing('./app/plugins/a.ts'),
      'dist/app/plugins/a.js': pluginSource('a', noting('built')),
    });
    expect(app.registry.get('order')).toEqual(['built']);
  });

  it.each<[Record<string, string>, RegExp]>([
    [listing('nope'), /neuron\.yaml:2:\d+ +the plugin "nope" .*neither built in nor an installed/],
    [listing('./app/nope.ts'), /"\.\/app\/nope\.ts" cannot be loaded: there is no such file/],
    [{ ...listing('./a.js'), 'a.js': 'export default () => {}' }, /default export must be plugin/],
    [{ ...listing('./a.js'), 'a.js': "throw new Error('no')" }, /a\.js:1.*"\.\/a\.js".*: no/],
    [withPlugins({ a: 'setUp() {}' }), /no key "setUp". Did you mean "setup"/],
    [withPlugins({ a: "requires: ['b']" }), /"a" requires "b". Add it to system.plugins/],
    [withPlugins({ a: "requires: ['b']", b: "requires: ['a']" }), /"a" and "b" require each other/],
    [
      withPlugins({ a: "async setup() { throw new Error('no key'); }" }),
      /plugins\/a\.js:3:\d+ +the plugin "a" failed: no key/,
    ],
    [
      withPlugins({ a: "setup(app, host) { host.check(() => { throw new Error('late'); }); }" }),
      /the plugin "a" failed: late/,
    ],
    [listing('events'), /"events" cannot be loaded: that is a module of Node/],
    [withPlugins({ cache: '' }), /claims the name "cache", which the core has/],
    [
      { ...withPlugins({ a: '', b: '' }), 'app/plugins/b.js': pluginSource('a') },
      /a\.js" and ".*b\.js" both claim the name "a"/,
    ],
  ])('stops boot, case %#', async (files, message) => {
    expect(await bootError(files)).toMatch(message);
  });

  it.each([
    ['the route key "x"', "routeKeys: { x: setting.string('') }"],
    ['the command "x"', "commands: { x: neuron.command({ description: '', run() {} }) }"],
    ['app.x', "setup: (app, host) => host.extendApp('x', 1)"],
    ['request.x', "setup: (app, host) => host.extendRequest('x', () => 1)"],
    ['the view value "x"', "setup: (app, host) => host.viewValue('x', () => 1)"],
    ['the filter "x"', "setup: (app, host) => host.filter('x', () => {})"],
    ['the view value "x"', "setup: (app) => app.views.share('x', 1)"],
    ['the readiness check "x"', "setup: (app) => app.addReadinessCheck('x', () => true)"],
    ['the folder app/x/', "setup: (app, host) => host.modules('x')"],
  ])('refuses two plugins that claim %s', async (what, keys) => {
    expect(await bootError(withPlugins({ a: keys, b: keys }))).toContain(
      `the plugins "a" and "b" both claim ${what}.`,
    );
  });

  it.each([
    "routeKeys: { cache: setting.string('') }",
    "setup: (app, host) => host.extendRequest('path', () => 1)",
    "setup: (app, host) => host.viewValue('form', () => 1)",
    "setup: (app, host) => host.filter('csrf', () => {})",
    "setup: (app, host) => host.modules('models')",
    "setup: (app) => app.views.share('markdown', 1)",
    "setup: (app) => app.addReadinessCheck('redis', () => true)",
  ])('refuses a name of the core: %s', async (keys) => {
    expect(await bootError(withPlugins({ a: keys }))).toMatch(/"a" claims .*which the core has/);
  });

  it.each([
    ["requires: 'b'", '"requires" must be a list'],
    ['settings: { x: 5 }', 'settings.x must be made by setting'],
    ['routeKeys: { x: true }', 'routeKeys.x must be made by setting'],
    ['migrations: { x() {} }', 'migrations.x must be { up, down }'],
    ['generators: { x() {} }', 'generators.x: it needs a description'],
    ["commands: { x: { description: '', run() {}, options: { config: {} } } }", 'has --config'],
    [
      "commands: { x: { description: '', run() {} } }, generators: { x: { description: '', run() {} } }",
      '"x" is a command and a generator',
    ],
    ["setup: (app, host) => host.modules('models/')", 'one folder, not "models/"'],
    ["setup: (app, host) => host.extendRequest('x', 1)", 'takes a function'],
    ["setup: (app, host) => host.viewValue('x', 1)", 'takes a function'],
    ["setup(app, host) { host.extendApp('x', 1); host.extendApp('x', 2); }", 'claims app.x twice'],
    [
      "setup(app, host) { app.route({ route: '/' }, () => ''); host.stage('afterGuard', async () => {}); }",
      'stageFor must give a function',
    ],
  ])('refuses %s', async (keys, reason) => {
    const message = await bootError(withPlugins({ a: keys }));
    expect(message).toMatch(/the plugin "(a|.*a\.js)"/);
    expect(message).toContain(reason);
  });

  it('lets a plugin read its folder twice', async () => {
    const a = `async setup(app, host) {
      await host.modules('x');
      app.registry.set('again', (await host.modules('x')).map(({ name }) => name));
    }`;
    const app = await bootApp({ ...withPlugins({ a }), 'app/x/one.js': 'export default 1' });
    expect(app.registry.get('again')).toEqual(['one']);
  });

  it('blames a failing Fastify plugin only on the plugin that added it', async () => {
    const a = "setup(app) { app.fastify.register(async () => { throw new Error('no'); }); }";
    const message = await bootError(withPlugins({ a, b: '' }));
    expect(message).toContain('the plugin "a" failed: no');
    expect(message).not.toContain('"b"');
  });

  it('refuses a test helper whose name is taken', async () => {
    const keys = 'testing: { helpers: () => ({ x: 1, client: 2 }) }';
    const config = join(appFolder(withPlugins({ a: keys, b: keys })), 'config');
    await expect(bootForTest({ config })).rejects.toThrow(
      /"client", which the core has.*"a" and "b" both claim the test helper "x"/s,
    );
  });

  it("does not overwrite a member of the application's subclass", async () => {
    class Own extends Application {
      queue = [];
    }
    const files = withPlugins({ a: "setup: (app, host) => host.extendApp('queue', 1)" });
    expect(await bootError(files, { application: Own })).toContain(
      'claims app.queue, which the application has already',
    );
  });
});

describe("a plugin's settings", () => {
  const shop = `settings: {
    size: setting.size('', { default: 5 }),
    currency: setting.choice('', ['EUR', 'USD'], 'EUR'),
    pin: setting.string('', { secret: true, variables: ['TILL_CODE'] }),
  },
  setup: (app, host) => app.registry.set('seen', host.settings)`;

  it('have defaults and variables, and hide secrets', async () => {
    const env = { SHOP_SIZE: '2kb', TILL_CODE: '0042' };
    const app = await bootApp(withPlugins({ shop }, 'shop:\n  size: 10'), { env });
    expect(app.registry.get('seen')).toEqual({ size: 2048, currency: 'EUR', pin: '0042' });
    expect(app.settings.toJSON().shop).toMatchObject({ size: 2048 });
    expect(JSON.stringify(app.settings)).not.toContain('0042');
  });

  it('are checked, with file and line', async () => {
    expect(await bootError(withPlugins({ shop }, 'shop:\n  currency: EUT'))).toMatch(
      /neuron\.yaml:4:13 +shop\.currency must be one of EUR, USD.*Did you mean "EUR"/,
    );
    const log = await closeAndReadLog(await bootApp(withPlugins({ shop }, 'shop:\n  sise: 1')));
    expect(log[0].msg).toContain('unknown setting "shop.sise". Did you mean "size"?');
  });
});
