import type { Problems } from '../support/errors/problems.ts';
import { singular } from '../support/text/inflection.ts';
import { pascalCase, snakeCase } from '../support/text/naming.ts';
import { MapReader } from '../support/yaml/map-reader.ts';
import { fromValue, type YamlMap } from '../support/yaml/node.ts';
import { joinPaths } from './pattern.ts';
import { type Inherited, inherit, readRoute } from './read-route.ts';
import type { Route } from './route.ts';
import { RESOURCE_ACTIONS, RESOURCE_KEYS } from './route-keys.ts';

const CONVENTIONS = {
  index: { method: 'GET', route: '/' },
  new: { method: 'GET', route: '/new' },
  create: { method: 'POST', route: '/' },
  show: { method: 'GET', route: '/{id}' },
  edit: { method: 'GET', route: '/{id}/edit' },
  update: { method: ['PUT', 'PATCH'], route: '/{id}' },
  destroy: { method: 'DELETE', route: '/{id}' },
};

/** Expands `resource: posts` into the routes `post_index` to `post_destroy`. */
export function readResource(reader: MapReader, outer: Inherited, problems: Problems): Route[] {
  reader.allowOnly(Object.keys({ ...RESOURCE_KEYS, ...outer.pluginKeys }));
  const resource = reader.scalar('resource');
  if (!resource) return reader.report(undefined, '"resource" needs a name, such as posts.') ?? [];

  const folders = resource.text.split('/').filter(Boolean);
  const plural = folders.pop() ?? '';
  const className = (noun: string): string =>
    `${[...folders, noun].map(pascalCase).join('/')}Controller`;
  const controller = reader.text('controller');
  const inherited: Inherited = {
    ...inherit(reader, outer),
    prefix: joinPaths(outer.prefix, reader.text('route') ?? resource.text),
    owner: controller
      ? { controller }
      : { controller: className(singular(plural)), alternative: className(plural) },
  };
  const stem = reader.text('name') ?? snakeCase([...folders, singular(plural)].join('_'));
  const except = reader.choices('except', RESOURCE_ACTIONS) ?? [];
  const only = reader.choices('only', RESOURCE_ACTIONS) ?? RESOURCE_ACTIONS;
  const actions = RESOURCE_ACTIONS.filter(
    (action) => only.includes(action) && !except.includes(action),
  );
  const extras = reader.child('actions');
  extras?.allowOnly(actions);

  return actions.flatMap((action) => {
    const convention = fromValue(
      { ...CONVENTIONS[action], controller: action },
      resource.at,
    ) as YamlMap;
    const entries = new Map([...convention.entries, ...(extras?.child(action)?.map.entries ?? [])]);
    const route = new MapReader({ ...convention, entries }, `route "${stem}_${action}"`, problems);
    const isCollection = !CONVENTIONS[action].route.includes('{id}');
    const name = route.text('name') ?? `${stem}_${action}`;
    return readRoute(route, name, { ...inherited, isCollection }) ?? [];
  });
}
