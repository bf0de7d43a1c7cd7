import { withEnvironment } from '../../config/load-settings.ts';
import { Settings } from '../../config/settings.ts';
import type { SettingSource } from '../../config/sources/setting-source.ts';

/** The settings of an application that was constructed, and not booted from a folder. */
export interface Configuration {
  readonly settings: Settings;
  /** Those that can be checked for misspelt names. */
  readonly sources: readonly SettingSource[];
}

export function configurationOf(given: SettingSource | undefined): Configuration {
  if (given instanceof Settings) return { settings: given, sources: [] };
  const sources = withEnvironment(given);
  return { settings: new Settings(sources), sources };
}

export function isSettingSource(value: unknown): value is SettingSource {
  return typeof (value as SettingSource | undefined)?.get === 'function';
}
