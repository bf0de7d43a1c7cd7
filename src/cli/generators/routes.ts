import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { topLevel } from '../../routing/read-route.ts';
import { findRoutesFile, readRoutes, readRoutesFile } from '../../routing/read-routes.ts';
import { RouteTable } from '../../routing/route-table.ts';
import { displayPath, Problems } from '../../support/errors/problems.ts';
import { isPlainObject } from '../../support/objects.ts';
import { fromValue } from '../../support/yaml/node.ts';
import { readYaml, setInYaml } from './files/edit-yaml.ts';
import { refuse } from './refuse.ts';
import { schemaLine } from './schema-line.ts';
import type { Target } from './target.ts';

type Entry = Readonly<Record<string, unknown>>;
/** Routes and resources by their keys, as routes.yaml has them. */
export type RouteEntries = Readonly<Record<string, Entry>>;

/** Adds to the routes file, unless that would take a name or a path that another route has. */
export function addRoutes({ project, plan }: Target, entries: RouteEntries): void {
  const { basePath, configDir, settings, problems } = project;
  const folder = resolve(basePath, settings.get('system', 'routes_path') ?? configDir);
  const existing = findRoutesFile(folder, problems);
  if (existing) readRoutesFile(existing, problems, project.plugins.routeKeys);
  problems.throwIfAny('E_GENERATOR');

  const file = existing ?? resolve(folder, 'routes.yaml');
  const addAll = (before: string): string => {
    let text = before;
    for (const [key, entry] of Object.entries(entries)) {
      text = addEntry(text, key, JSON.parse(JSON.stringify(entry)), plan.force, file);
    }
    refuseClashes(text, file);
    return text;
  };
  plan.edit(file, addAll, `${schemaLine('routes')}\n`);
}

function addEntry(text: string, key: string, entry: Entry, force: boolean, file: string): string {
  const routes = routesIn(text);
  const isList = Array.isArray(routes);
  // In a list, `name` would rename the routes of a resource.
  const identity = entry.resource ? 'resource' : 'name';
  const wanted = isList && identity === 'name' ? { name: key, ...entry } : entry;
  const found = isList ? routes.findIndex((item) => item[identity] === wanted[identity]) : key;
  const place = isList && found === -1 ? routes.length : found;

  const current: unknown = routes && Object.getOwnPropertyDescriptor(routes, place)?.value;
  if (isDeepStrictEqual(current, wanted)) return text;
  if (current && !force) {
    refuse(
      `Nothing was written, because ${displayPath(file)} has "${key}" already. To overwrite it, add --force.`,
    );
  }
  return setInYaml(text, ['routes', place], wanted);
}

function refuseClashes(text: string, file: string): void {
  const table = new RouteTable();
  const clashes = new Problems();
  for (const route of readRoutes(fromValue(routesIn(text)), topLevel(), new Problems())) {
    table.add(route, clashes);
  }
  if (clashes.errors.length === 0) return;
  const list = clashes.errors.map(({ message }) => `\n  ${message}`).join('');
  refuse(`Nothing was written, because routes would clash in ${displayPath(file)}:${list}`);
}

function routesIn(text: string): Entry | Entry[] | undefined {
  const root = readYaml(text);
  return isPlainObject(root) ? (root.routes as Entry | Entry[] | undefined) : undefined;
}
