import { join } from 'node:path';
import {
  BaseApplication,
  boot,
  CommandLineApplication,
  ConfiguredApplication,
  ConfiguredCommandLineApplication,
  dispatch,
  dto,
  field,
  MemorySource,
  Settings,
  YamlSource,
} from 'neuron-mvc';
import { pino } from 'pino';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { appFolder, bootApp, bootError, closeAndReadLog } from '../../helpers/boot-app.ts';

const initializer = (body: string) => `export default class { run(app) { ${body} } }`;

const SHOP = {
  'config/neuron.yaml': `
system: { plugins: [./app/plugins/greeting.js], timezone: Asia/Tokyo }
logging: { destination: file, file: test.log, format: json }
database: { url: 'sqlite::memory:' }
greeting: { times: '2' }
shop: { name: Corner }`,
  'config/routes.yaml': 'routes: { note_show: { route: "/notes/{id}", view: note } }',
  'views/link.eta': '<%= it.urlHelper.pingPath() %>',
  'config/event-listeners.yaml': 'listeners: { Paid: Count }',
  'app/events/paid.js': 'export class Paid {}',
  'app/listeners/count.js': `export class Count { event(_, app) { app.registry.set('paid', true); } }`,
  'app/initializers/shop.js': initializer(`
    app.registry.set('greeting', app.greeting);
    app.views.share('shop', 1);
    app.addReadinessCheck('shop', () => true);
    app.route({ name: 'ping', route: '/ping' }, () => 'pong');`),
  'app/models/note.js': `import { column, model } from 'neuron-mvc';
    export class Note extends model('notes', { id: column.id() }) {}`,
  'app/migrations/20260101000000-create-notes.js': `import { column } from 'neuron-mvc';
    export const up = (schema) => schema.createTable('notes', { id: column.id() });
    export const down = (schema) => schema.dropTable('notes');`,
  'app/plugins/greeting.js': `import { plugin, setting } from 'neuron-mvc/plugin';
    export default plugin({
      name: 'greeting',
      settings: { times: setting.integer('How often.') },
      setup(app, host) {
        host.extendApp('greeting', 'hi'.repeat(host.settings.times));
        host.viewValue('greeting', () => 'hi');
        host.whileRunning(async () => app.registry.set('background', true));
      },
    });`,
};

const commandLine = {
  name: 'report',
  options: { month: { type: 'number', description: 'Which' } },
} as const;

async function observe(app: any) {
  app.log.info('Observed');
  app.seen = {
    name: app.settings.get('shop', 'name'),
    greeting: app.registry.get('greeting'),
    migrated: (await app.migrate()).length,
    links: [app.urlHelper.noteShowPath({ id: 1 }), await app.views.render({ page: 'link' })],
    noon: dto({ at: field.dateTime() }).from({ at: '2026-01-01 12:00' }).at.toISOString(),
    month: app.options?.month,
  };
  const { Paid } = await import(join(app.basePath, 'app/events/paid.js'));
  await app.events.emit(new Paid());
}

class Plain extends BaseApplication {
  override onRun = () => observe(this);
}
class Worker extends ConfiguredApplication {
  override onRun = () => observe(this);
}
class PlainProgram extends CommandLineApplication {
  override onRun = () => observe(this);
  constructor(options: any) {
    super(commandLine, options);
  }
}
class Program extends ConfiguredCommandLineApplication {
  override onRun = () => observe(this);
  constructor(options: any) {
    super(commandLine, options);
  }
}
class Idle extends ConfiguredApplication {}

function recordedLog() {
  const lines: string[] = [];
  return { lines, log: pino({}, { write: (line) => void lines.push(JSON.parse(line).msg) }) };
}

afterEach(() => {
  process.exitCode = undefined;
  vi.unstubAllEnvs();
});

describe.each([
  [
    'booted',
    (Class: any, root: string) => boot(join(root, 'config'), { application: Class, env: {} }),
  ],
  [
    'constructed',
    (Class: any, basePath: string) =>
      new Class({ basePath, settings: new YamlSource(join(basePath, 'config/neuron.yaml')) }),
  ],
])('an application without a web server, %s,', (_, make) => {
  it.each([Plain, Worker, PlainProgram, Program])('has it all as $name', async (Class) => {
    const app = await make(Class, appFolder(SHOP));
    const isProgram = app instanceof CommandLineApplication;

    expect(await app.run(['--month', '3'])).toBe(true);
    expect(app.seen).toEqual({
      name: 'Corner',
      greeting: 'hihi',
      migrated: 1,
      links: ['/notes/1', '/ping'],
      noon: '2026-01-01T03:00:00.000Z',
      month: isProgram ? 3 : undefined,
    });
    expect(app.registry.get('paid')).toBe(true);
    expect(app.registry.has('background')).toBe(!isProgram);
    await expect(app.database.ping()).rejects.toThrow('closed');
    expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual(['Observed']);
  });
});

describe('a constructed application', () => {
  it('reads the environment by default, and for what its source lacks', async () => {
    vi.stubEnv('SHOP_NAME', 'Variable');
    vi.stubEnv('SHOP_TOWN', 'Leeds');
    const settings = new MemorySource({ shop: { name: 'Source' } });
    const named = (app: any) => ['name', 'town'].map((key) => app.settings.get('shop', key));

    expect(named(new Plain())).toEqual(['Variable', 'Leeds']);
    expect(named(new Worker())).toEqual(['Variable', 'Leeds']);
    expect(named(new Worker({ settings }))).toEqual(['Source', 'Leeds']);
  });

  it('opens the database that the environment names, with no model', async () => {
    vi.stubEnv('DATABASE_URL', 'sqlite::memory:');
    let dialect: unknown;
    class Script extends ConfiguredApplication {
      override onRun() {
        dialect = this.database.dialect;
      }
    }
    const script = new Script({ basePath: appFolder() });

    expect(() => script.database).toThrow('Use onStart');
    await dispatch(script);
    expect(dialect).toBe('sqlite');
  });

  it('runs no hook when its settings have mistakes, and names them all', async () => {
    const { log, lines } = recordedLog();
    const settings = new MemorySource({
      cache: { ttl: 'long', pth: 'x' },
      system: { plugins: ['./no.js'] },
    });
    const app: any = new Worker({ basePath: appFolder(), settings, log });

    expect(await app.run([])).toBe(false);
    expect(app.seen).toBeUndefined();
    expect(lines).toEqual([
      expect.stringContaining('Did you mean "path"?'),
      expect.stringMatching(/^Cannot start: .*no\.js/),
      expect.stringMatching(/^Cannot start: .*cache\.ttl/),
    ]);
  });

  it('refuses settings that are no source', () => {
    const source: any = new MemorySource();
    expect(() => new Worker({ settings: { shop: {} } as any })).toThrow('new MemorySource(');
    expect(() => new Worker(source)).toThrow('{ settings: new YamlSource(');
  });
});

describe('a subclass of BaseApplication', () => {
  const files = { 'app/initializers/fail.js': initializer('throw new Error("It ran");') };

  it('is not booted without a source, and may assign settings and database', async () => {
    class Old extends BaseApplication {
      override onRun(this: any) {
        this.settings = { batch: 2 };
        this.database ??= 'mine';
      }
    }
    const app = new Old({ basePath: appFolder(files) });

    expect(await app.run([])).toBe(true);
    expect(app).toMatchObject({ settings: { batch: 2 }, database: 'mine' });
  });

  it('is not booted for passing on settings that it keeps itself', async () => {
    class Old extends BaseApplication {
      readonly settings: Settings;
      constructor(options: { basePath: string; settings: Settings }) {
        super(options);
        this.settings = options.settings;
      }
    }
    expect(await new Old({ basePath: appFolder(files), settings: new Settings() }).run([])).toBe(
      true,
    );
  });

  it('keeps its own members when it is booted', async () => {
    class Old extends BaseApplication {
      settings = { batch: 2 };
      environment = ['warehouse'];
      get database() {
        return 'mine';
      }
    }
    const app: any = await bootApp(SHOP, { application: Old as any });
    expect([app.settings, app.environment, app.database]).toEqual([
      { batch: 2 },
      ['warehouse'],
      'mine',
    ]);
    expect(app.registry.get('greeting')).toBe('hihi');
  });
});

describe('boot', () => {
  it('takes a program that has no constructor', async () => {
    class Bare extends CommandLineApplication {}
    const app: any = await bootApp(SHOP, { application: Bare as any });
    expect(app.settings.get('shop', 'name')).toBe('Corner');
    expect(await app.run([])).toBe(true);
  });

  it('names a class that is no application, or that drops its options', async () => {
    class Forgetful extends CommandLineApplication {
      constructor() {
        super(commandLine);
      }
    }
    expect(await bootError({}, { application: class {} as any })).toContain('extends Application');
    expect(await bootError({}, { application: Forgetful as any })).toContain('Forgetful must pass');
  });

  it('names the initializer that needs Fastify', async () => {
    const files = { 'app/initializers/zip.js': initializer('app.fastify.register(() => {});') };
    expect(await bootError(files, { application: Idle as any })).toMatch(
      /zip\.js:1:.* failed: Idle has no web server/,
    );
  });
});

describe('the sample settings of PHP Neuron', () => {
  const files = {
    'config/neuron.yaml': `
system: { timezone: America/New_York, environment: production }
events: { listeners_path: app/Listeners }
database: { host: localhost, port: 3306, name: myapp, username: dbuser, password: secret }
cache: { enabled: true, driver: redis, ttl: 3600 }`,
  };

  it.each([undefined, Idle])('boot, with one warning', async (application: any) => {
    const lines = await closeAndReadLog(await bootApp(files, { application }));
    expect(lines.map(({ msg }) => msg)).toEqual([
      expect.stringMatching(/neuron\.yaml:5:\d+ .*"cache\.driver"\. Write "storage"\./),
    ]);
  });
});
