import {
  Application,
  type ApplicationOptions,
  BaseApplication,
  boot,
  ConfiguredApplication,
  type Database,
  dispatch,
  type Initializer,
  MemorySource,
} from '../../../src/index.ts';

class Worker extends ConfiguredApplication {}
const worker = await boot('config', { application: Worker });
worker.settings.get('cache', 'ttl') satisfies number;
worker.database satisfies Database;
// @ts-expect-error
worker.fastify;
await dispatch(worker);

export class ForWorkers implements Initializer {
  run(app: ConfiguredApplication) {
    app.registry.set('environment', app.environment);
  }
}

class Plain extends BaseApplication {}
new Plain({ settings: new MemorySource() });
(await boot('config', { application: Plain })) satisfies Plain;

interface OwnOptions extends ApplicationOptions {
  settings: { batch: number };
}
export class WithOwnSettings extends BaseApplication {
  readonly settings: OwnOptions['settings'];

  constructor(options: OwnOptions) {
    super(options);
    this.settings = options.settings;
  }
}

export class Overriding extends Application {
  override get database() {
    return super.database;
  }

  override async migrate() {
    return [...(await super.migrate()), 'mine'];
  }
}
