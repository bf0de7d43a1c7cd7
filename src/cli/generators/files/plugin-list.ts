import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../../application/project.ts';
import { refuse } from '../refuse.ts';
import { readYaml, setInYaml } from './edit-yaml.ts';
import type { Plan } from './plan.ts';

const SETTINGS_FILES = ['neuron', 'config'].flatMap((stem) =>
  ['yaml', 'yml', 'ini'].map((extension) => `${stem}.${extension}`),
);

/** Adds to the end of `system.plugins`, in the file that holds it. */
export function planPlugins(plan: Plan, { settings, configDir }: Project, added: string[]): void {
  const usual = SETTINGS_FILES.map((name) => join(configDir, name)).find(existsSync);
  const file = settings.has('system', 'plugins')
    ? settings.locate('system', 'plugins')?.file
    : (usual ?? join(configDir, 'neuron.yaml'));
  if (!file || !/\.ya?ml$/.test(file)) {
    refuse(`Nothing was written. First add ${added.join(' and ')} to the setting system.plugins.`);
  }
  const listed = settings.get('system', 'plugins');
  plan.edit(file, (text) =>
    withPluginSchema(added.reduce((sum, name) => add(sum, name, listed), text)),
  );
  const routes = join(configDir, 'routes.yaml');
  if (existsSync(routes)) plan.edit(routes, withPluginSchema);
}

function add(text: string, name: string, listed: readonly string[]): string {
  const path = ['system', 'plugins'];
  const present = (readYaml(text) as { system?: { plugins?: unknown } } | null)?.system?.plugins;
  if (!Array.isArray(present)) return setInYaml(text, path, [...listed, name]);
  return present.includes(name) ? text : setInYaml(text, [...path, present.length], name);
}

/** Points an editor at the schemas that know the plugins' sections and route keys. */
function withPluginSchema(text: string): string {
  return text.replace('/node_modules/neuron-mvc/schemas/', '/node_modules/.neuron/');
}
