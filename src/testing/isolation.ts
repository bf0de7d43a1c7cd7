import { randomBytes } from 'node:crypto';
import type { Project } from '../application/project.ts';
import type { SettingValues } from '../config/sources/memory-source.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';

/** Settings under which a test shares nothing with the developer's server, or with another test. */
export function isolated(
  { settings: configured, plugins }: Project,
  own: SettingValues,
  { folder, databaseUrl }: { readonly folder: string; readonly databaseUrl: string },
): SettingValues {
  if (['url', 'adapter', 'host', 'name'].some((key) => own.database?.[key] !== undefined)) {
    const message =
      'A test gets a new database, never one that exists. To choose the server, set TEST_DATABASE_URL.';
    throw new NeuronError('E_TEST', message);
  }
  const limits = [...configured.limits().keys()].map((name) => [name, { storage: 'memory' }]);
  const ofPlugins = plugins.all.flatMap(({ name, testing }) =>
    testing?.settings ? [[name, testing.settings(folder)]] : [],
  );
  return merge(
    {
      ...Object.fromEntries([...limits, ...ofPlugins]),
      server: { workers: 1 },
      database: { url: databaseUrl },
      cache: { storage: 'memory' },
      session: { storage: 'cookie', secret: randomBytes(32).toString('hex') },
      events: { broadcasters: [] },
      // The cause of a 500 is what one wants to see beside a failed test.
      logging: { level: 'error', destination: 'stderr', format: 'plain' },
    },
    own,
  );
}

export function merge(below: SettingValues, above: SettingValues): SettingValues {
  const names = Object.keys({ ...below, ...above });
  return Object.fromEntries(names.map((name) => [name, { ...below[name], ...above[name] }]));
}
