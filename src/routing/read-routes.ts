import type { Section } from '../config/setting.ts';
import { findConfigFile } from '../support/config-file.ts';
import type { Problems } from '../support/errors/problems.ts';
import { MapReader } from '../support/yaml/map-reader.ts';
import { childOf, fromValue, isBlank, type YamlNode } from '../support/yaml/node.ts';
import { readYamlFile } from '../support/yaml/read-yaml.ts';
import { checkConstraintNames } from './constraints.ts';
import { joinPaths } from './pattern.ts';
import { readResource } from './read-resource.ts';
import { type Inherited, inherit, readRoute, topLevel } from './read-route.ts';
import type { Route } from './route.ts';
import { GROUP_KEYS } from './route-keys.ts';

export function findRoutesFile(folder: string, problems: Problems): string | undefined {
  return findConfigFile(folder, ['routes.yaml', 'routes.yml'], problems);
}

export function readRoutesFile(file: string, problems: Problems, pluginKeys?: Section): Route[] {
  const root = problems.attempt(() => readYamlFile(file));
  if (!root || isBlank(root)) return [];
  if (root.kind !== 'map') {
    problems.error(root.at, 'a routes file starts with "routes:".');
    return [];
  }
  // A route that slipped to the top level would vanish, so only a holder of anchors may stand there.
  const holders = [...root.entries].filter(
    ([key, { node }]) => /^(x-|[._])/.test(key) || node.anchored,
  );
  new MapReader(root, 'the routes file', problems).allowOnly([
    'routes',
    ...holders.map(([key]) => key),
  ]);
  return readRoutes(childOf(root, 'routes'), topLevel(pluginKeys), problems);
}

/** Reads a map of routes keyed by name, or a list of them. */
export function readRoutes(
  routes: YamlNode | undefined,
  inherited: Inherited,
  problems: Problems,
): Route[] {
  if (!routes || isBlank(routes)) return [];
  if (routes.kind === 'scalar') {
    problems.error(routes.at, '"routes" must be a map or a list of routes.');
    return [];
  }
  if (routes.kind === 'list') {
    return routes.items.flatMap((item) => readEntry(item, undefined, inherited, problems));
  }
  return [...routes.entries].flatMap(([key, { node }]) => {
    const isBareResource = key === 'resource' && node.kind === 'scalar';
    const entry = isBareResource ? fromValue({ resource: node.text }, node.at) : node;
    return readEntry(entry, key, inherited, problems);
  });
}

function readEntry(
  entry: YamlNode,
  key: string | undefined,
  inherited: Inherited,
  problems: Problems,
): Route[] {
  const name = textAt(entry, 'name') ?? key;
  const label =
    name ?? textAt(entry, 'route') ?? textAt(entry, 'prefix') ?? textAt(entry, 'resource');
  const subject = (kind: string): string => (label === undefined ? kind : `${kind} "${label}"`);
  if (entry.kind !== 'map') {
    problems.error(
      entry.at,
      `${subject('route')} must be a map with "route" and "controller". Check its indentation.`,
    );
    return [];
  }
  if (entry.entries.has('resource')) {
    const resource = new MapReader(entry, subject('resource'), problems);
    return checked(resource, readResource(resource, inherited, problems));
  }
  const isGroup =
    entry.entries.has('prefix') ||
    (entry.entries.has('routes') && !entry.entries.has('controller'));
  if (!isGroup) {
    const route = readRoute(new MapReader(entry, subject('route'), problems), name, inherited);
    return route ? [route] : [];
  }
  const group = new MapReader(entry, subject('group'), problems);
  group.allowOnly(Object.keys({ ...GROUP_KEYS, ...inherited.pluginKeys }));
  const prefix = joinPaths(inherited.prefix, group.text('prefix') ?? '');
  const shared = { ...inherit(group, inherited), prefix };
  return checked(group, readRoutes(group.node('routes'), shared, problems));
}

function checked(parent: MapReader, routes: Route[]): Route[] {
  checkConstraintNames(
    parent,
    routes.flatMap(({ pattern }) => pattern.parameters),
  );
  return routes;
}

function textAt(node: YamlNode, key: string): string | undefined {
  const child = childOf(node, key);
  return child?.kind === 'scalar' && child.text !== '' ? child.text : undefined;
}
