import { sectionNamed } from '../../config/sections/index.ts';
import { GROUP_KEYS, RESOURCE_KEYS, ROUTE_KEYS } from '../../routing/route-keys.ts';
import { blame } from '../loading/blame.ts';
import type { Project } from '../project.ts';
import { Claims } from './claims.ts';
import { importPlugin, isPath } from './import-plugin.ts';
import type { Plugin } from './plugin.ts';
import { type LoadedPlugin, PluginSet } from './plugin-set.ts';

const CORE_ROUTE_KEYS = Object.keys({ ...ROUTE_KEYS, ...GROUP_KEYS, ...RESOURCE_KEYS });

/** Imports what `system.plugins` lists. A plugin with a mistake is recorded, and left out. */
export async function loadPlugins(
  project: Omit<Project, 'plugins'>,
  prepareImport?: () => Promise<void>,
): Promise<PluginSet> {
  const { settings, problems } = project;
  const at = settings.locate('system', 'plugins');
  const claims = new Claims(problems, at);
  const byName = new Map<string, LoadedPlugin>();
  for (const written of new Set(settings.get('system', 'plugins'))) {
    try {
      if (isPath(written)) await prepareImport?.();
      const loaded = await importPlugin(written, project);
      const { name } = loaded.plugin;
      const isFree = claims.take(written, `the name "${name}"`, sectionNamed(name) && 'the core');
      if (isFree && takeDeclared(loaded.plugin, claims)) byName.set(name, loaded);
    } catch (error) {
      blame(problems, `the plugin "${written}" cannot be loaded`, error, at);
    }
  }
  return new PluginSet(requirementsFirst(byName, (message) => problems.error(at, message)));
}

function takeDeclared({ name, routeKeys, commands, generators }: Plugin, claims: Claims): boolean {
  const keys = Object.keys(routeKeys ?? {}).map((key) =>
    claims.take(name, `the route key "${key}"`, CORE_ROUTE_KEYS.includes(key) && 'the core'),
  );
  const names = Object.keys({ ...commands, ...generators }).map((command) =>
    claims.take(name, `the command "${command}"`),
  );
  return [...keys, ...names].every(Boolean);
}

/** Otherwise in the order of the list. One whose requirement is not met is left out. */
function requirementsFirst(
  byName: ReadonlyMap<string, LoadedPlugin>,
  report: (message: string) => void,
): LoadedPlugin[] {
  const ordered = new Set<LoadedPlugin>();
  const place = (loaded: LoadedPlugin, waiting: readonly string[]): boolean => {
    const { name, requires = [], after = [] } = loaded.plugin;
    if (waiting.includes(name)) {
      const circle = waiting.slice(waiting.indexOf(name)).toSorted();
      report(`the plugins "${circle.join('" and "')}" require each other.`);
      return false;
    }
    const met = [...requires, ...after.filter((other) => byName.has(other))].map((needed) => {
      const found = byName.get(needed);
      if (!found) report(`the plugin "${name}" requires "${needed}". Add it to system.plugins.`);
      return found !== undefined && place(found, [...waiting, name]);
    });
    if (met.every(Boolean)) ordered.add(loaded);
    return ordered.has(loaded);
  };
  for (const loaded of byName.values()) place(loaded, []);
  return [...ordered];
}
