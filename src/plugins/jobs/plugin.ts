import { plugin } from 'neuron-mvc/plugin';
import type { Jobs } from './jobs.ts';
import { migrations } from './migrations.ts';
import { commands } from './operating/commands.ts';
import { generators } from './operating/generators.ts';
import { settings } from './settings.ts';
import { type TestJobs, testJobs } from './testing.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly jobs: Jobs;
  }
  interface TestHelpers {
    readonly jobs: TestJobs;
  }
}

export default plugin({
  name: 'jobs',
  settings,
  migrations,
  commands,
  generators,
  testing: {
    settings: () => ({ driver: 'database' as const }),
    helpers: (app) => ({ jobs: testJobs(app) }),
  },
  // Every command imports this file, and most have no use for the rest.
  setup: async (app, host) => (await import('./set-up.ts')).setUp(app, host),
});
