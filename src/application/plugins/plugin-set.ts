import type { PluginSections } from '../../config/sections/index.ts';
import type { Section } from '../../config/setting.ts';
import type { Plugin, PluginMigration } from './plugin.ts';

export interface LoadedPlugin {
  readonly plugin: Plugin;
  /** As `system.plugins` has it. */
  readonly written: string;
  /** What application code imports it by: the name of a package, or an absolute path. */
  readonly specifier: string;
}

/** The plugins that are on, each after those that it requires. */
export class PluginSet {
  readonly loaded: readonly LoadedPlugin[];
  readonly all: readonly Plugin[];
  readonly sections: PluginSections;
  readonly routeKeys: Section;
  /** By the names that they are recorded under: `audit/create_entries`. */
  readonly migrations: ReadonlyMap<string, PluginMigration>;

  constructor(loaded: readonly LoadedPlugin[]) {
    this.loaded = loaded;
    this.all = loaded.map(({ plugin }) => plugin);
    this.sections = new Map(
      this.all.flatMap(({ name, settings }) => (settings ? [[name, settings]] : [])),
    );
    this.routeKeys = Object.assign({}, ...this.all.map(({ routeKeys }) => routeKeys));
    this.migrations = new Map(
      this.all.flatMap(({ name, migrations = {} }) =>
        Object.entries(migrations).map(([key, migration]) => [`${name}/${key}`, migration]),
      ),
    );
  }
}
