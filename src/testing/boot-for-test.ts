import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Application } from '../application/application.ts';
import { type Booted, type BootOptions, bootInMode } from '../application/boot.ts';
import { importVitest, isUnderVitest } from '../application/loading/import-module.ts';
import { findConfigFolder } from '../application/loading/locate.ts';
import { Claims } from '../application/plugins/claims.ts';
import type { Plugin, TestHelpers } from '../application/plugins/plugin.ts';
import { loadProject } from '../application/project.ts';
import type { Wiring } from '../application/wiring.ts';
import { Problems } from '../support/errors/problems.ts';
import { isolated, merge } from './isolation.ts';
import { EventRecorder, type RecordedEvents } from './recorded-events.ts';
import { createSchema, createScratchDatabase } from './scratch-database.ts';
import { TestClient } from './test-client.ts';

export interface TestOptions<App extends Application = Application>
  extends Omit<BootOptions<App>, 'database'> {
  /** The config folder. The default is `config`. */
  readonly config?: string | URL;
}

export interface TestApplication<App extends Application = Application> extends TestHelpers {
  readonly app: App;
  readonly client: TestClient;
  readonly events: RecordedEvents;
  /** Another visitor. */
  newClient(): TestClient;
  /** Closes the application and drops its database. The end of a Vitest test calls it. */
  close(): Promise<void>;
}

/**
 * Boots the application in the environment `test`, on a new, migrated database.
 *
 * ```ts
 * const { client } = await bootForTest({ settings: { api_limit: { enabled: true } } });
 * const response = await client.post('/posts', { form: { title: 'Hello' } });
 * ```
 */
export async function bootForTest<App extends Application = Application>(
  options: TestOptions<App> = {},
): Promise<TestApplication<App>> {
  const cleanup = new Cleanup();
  const close = (): Promise<void> => cleanup.run();
  await closeAfterTest(close);
  try {
    const events = new EventRecorder();
    const { app, project, wiring } = await bootApart(options, cleanup);
    app.events.registerBroadcaster(events);
    const { sessions } = (wiring as Wiring).runtime.sessions;
    const newClient = (): TestClient => new TestClient(app, sessions);
    const own = { app, client: newClient(), events, newClient, close };
    return { ...(await helpersOf(project.plugins.all, own)), ...own };
  } catch (error) {
    await close();
    throw error;
  }
}

async function helpersOf(
  plugins: readonly Plugin[],
  own: { readonly app: Application },
): Promise<TestHelpers> {
  const problems = new Problems();
  const claims = new Claims(problems, undefined);
  const all = {} as TestHelpers;
  for (const { name, testing } of plugins) {
    const helpers = (await testing?.helpers?.(own.app)) ?? {};
    for (const key of Object.keys(helpers)) {
      claims.take(name, `the test helper "${key}"`, Object.hasOwn(own, key) && 'the core');
    }
    Object.assign(all, helpers);
  }
  problems.throwIfAny('E_BOOT');
  return all;
}

async function bootApart<App extends Application>(
  { config = 'config', ...options }: TestOptions<App>,
  cleanup: Cleanup,
): Promise<Booted<App>> {
  const { env = process.env } = options;
  const configDir = findConfigFolder(config);
  const own = merge({ system: { environment: 'test' } }, options.settings ?? {});
  // Boot reports the mistakes that these find.
  const project = await loadProject(configDir, { overrides: own, env }, new Problems());

  const folder = await mkdtemp(join(tmpdir(), 'neuron-test-'));
  cleanup.add(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  const database = await createScratchDatabase(folder, env.TEST_DATABASE_URL);
  cleanup.add(database.drop);
  const settings = isolated(project, own, { folder, databaseUrl: database.url });
  // Before boot, because initializers may use the tables.
  await createSchema(database.url, project);

  const booted = await bootInMode(configDir, { ...options, settings }, {});
  cleanup.add(() => booted.app.close());
  return booted;
}

/** Steps that run once, the last one first. */
class Cleanup {
  readonly #steps: (() => Promise<void>)[] = [];

  add(step: () => Promise<void>): void {
    this.#steps.push(step);
  }

  async run(): Promise<void> {
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) await step();
  }
}

async function closeAfterTest(close: () => Promise<void>): Promise<void> {
  if (!isUnderVitest()) return;
  const { onTestFinished } = await importVitest();
  try {
    onTestFinished(close);
  } catch {
    // Outside a test, as in beforeAll, the caller closes it.
  }
}
