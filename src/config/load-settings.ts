import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { findConfigFile } from '../support/config-file.ts';
import { Problems } from '../support/errors/problems.ts';
import { checkNames } from './check-names.ts';
import { candidatesFor, readDeclared } from './read-value.ts';
import type { PluginSections } from './sections/index.ts';
import { systemSection } from './sections/system.ts';
import { textOf } from './setting.ts';
import { Settings } from './settings.ts';
import {
  EnvironmentSource,
  FALLBACK_VARIABLE,
  type Variables,
} from './sources/environment-source.ts';
import { IniSource } from './sources/ini-source.ts';
import { MemorySource, type SettingValues } from './sources/memory-source.ts';
import { findIn, type SettingSource } from './sources/setting-source.ts';
import { YamlSource } from './sources/yaml-source.ts';

export interface LoadOptions {
  /** Values that win over every file and variable. */
  readonly overrides?: SettingValues;
  /** Read instead of `process.env`. */
  readonly env?: Variables;
  readonly pluginSections?: PluginSections;
}

const STEMS = ['neuron', 'config'];
const EXTENSIONS = ['yaml', 'yml', 'ini'];

/** Never throws for a user's mistake: it records the mistake, and takes the default. */
export function loadSettings(
  configDir: string,
  options: LoadOptions,
  problems: Problems,
): Settings {
  const variables = [new EnvironmentSource(options.env), ...readDotEnv(configDir, problems)];
  const above = [new MemorySource(options.overrides), ...variables];
  const below = [...readFile(configDir, '', problems), environmentFallback(variables)];

  const environment = environmentOf([...above, ...below]);
  const overlay = readFile(configDir, `.${environment}`, problems);
  const sources = [...above, ...overlay, ...below];
  if (environmentOf(sources) !== environment) {
    const { at } = overlay.flatMap((source) => findIn(source, 'system', 'environment'))[0] ?? {};
    const message = `this file is read in the environment "${environment}", and cannot name another.`;
    problems.error(at, message);
  }

  checkNames(sources, problems, options.pluginSections);
  const settings = new Settings(sources);
  settings.check(problems, options.pluginSections);
  return settings;
}

/** The sources of an application that has no settings file: its own, then the environment. */
export function withEnvironment(own?: SettingSource): SettingSource[] {
  const variables = new EnvironmentSource();
  // A caller that gives variables of its own wants no others.
  if (own instanceof EnvironmentSource) return [own, environmentFallback([own])];
  return [...(own ? [own] : []), variables, environmentFallback([variables])];
}

function environmentOf(sources: readonly SettingSource[]): string {
  const path = ['system', 'environment'] as const;
  const candidates = candidatesFor(sources, ...path);
  // A mistake here is recorded later, with the rest.
  return String(readDeclared(systemSection.environment, path, candidates, new Problems()));
}

function environmentFallback(variables: readonly EnvironmentSource[]): SettingSource {
  const found = variables.map((source) => source.findVariable(FALLBACK_VARIABLE)).find(Boolean);
  return new MemorySource({ system: { environment: found && textOf(found.node).trim() } });
}

function readDotEnv(configDir: string, problems: Problems): EnvironmentSource[] {
  const file = resolve(configDir, '..', '.env');
  // A folder of this name is a Python environment.
  if (!existsSync(file) || statSync(file).isDirectory()) return [];
  const source = problems.attempt(() => EnvironmentSource.fromFile(file));
  return source ? [source] : [];
}

function readFile(configDir: string, suffix: string, problems: Problems): SettingSource[] {
  const names = STEMS.flatMap((stem) => EXTENSIONS.map((end) => `${stem}${suffix}.${end}`));
  const file = findConfigFile(configDir, names, problems);
  if (!file) return [];
  const source = problems.attempt(() => new (file.endsWith('.ini') ? IniSource : YamlSource)(file));
  return source ? [source] : [];
}
