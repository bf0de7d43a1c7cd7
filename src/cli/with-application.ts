import { dirname } from 'node:path';
import { type Booted, type BootMode, type BootOptions, bootInMode } from '../application/boot.ts';
import { runWithAmbient } from '../support/ambient.ts';
import { configFolder } from './config-folder.ts';
import { loadSources } from './load-sources.ts';
import { findProject } from './project.ts';

/** Boots the application from its sources, without listening, and closes it after `work`. */
export async function withApplication<T>(
  config: string | undefined,
  work: (booted: Booted) => T | Promise<T>,
  mode: Omit<BootMode, 'sources'> = {},
): Promise<T> {
  const configDir = configFolder(config);
  await loadSources(dirname(configDir));
  const booted = await bootInMode(configDir, logAside(configDir), { ...mode, sources: true });
  const { app } = booted;
  try {
    return await runWithAmbient({ timezone: app.settings.get('system', 'timezone') }, () =>
      work(booted),
    );
  } finally {
    await app.close();
  }
}

/** Standard output belongs to the command. */
function logAside(configDir: string): BootOptions {
  const destination = findProject(configDir).settings.get('logging', 'destination');
  return destination === 'stdout' ? { settings: { logging: { destination: 'stderr' } } } : {};
}
