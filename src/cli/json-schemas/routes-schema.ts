import type { Section } from '../../config/setting.ts';
import type { JsonSchema } from '../../dto/json-schema.ts';
import {
  GROUP_KEYS,
  RESOURCE_ACTIONS,
  RESOURCE_KEYS,
  ROUTE_KEYS,
} from '../../routing/route-keys.ts';
import { ANCHOR_HOLDERS, closed, mapValues, ref } from './parts.ts';

export function routesSchema(pluginKeys: Section = {}): JsonSchema {
  const added = mapValues(pluginKeys, ({ description, jsonSchema }) => ({
    description,
    ...jsonSchema,
  }));
  const answering = Object.keys(pluginKeys).filter((key) => pluginKeys[key]?.answersRoute);
  const has = (key: string) => ({ required: [key] });
  const actions = Object.fromEntries(RESOURCE_ACTIONS.map((action) => [action, ref('routeKeys')]));
  const definitions = {
    routes: {
      type: ['object', 'array', 'null'],
      items: ref('entry'),
      properties: { resource: { anyOf: [{ type: 'string' }, ref('entry')] } },
      additionalProperties: ref('entry'),
    },
    // Told apart as boot does it, so that an editor reports the one real mistake.
    entry: {
      type: 'object',
      ...choice(
        has('resource'),
        ref('resource'),
        choice({ anyOf: [has('prefix'), has('routes')] }, ref('group'), ref('route')),
      ),
    },
    routeKeys: closed({ ...ROUTE_KEYS, ...added }),
    route: {
      ...ref('routeKeys'),
      ...has('route'),
      anyOf: ['controller', 'view', ...answering].map(has),
    },
    group: closed({ ...GROUP_KEYS, ...added, routes: { ...GROUP_KEYS.routes, ...ref('routes') } }),
    resource: closed({
      ...RESOURCE_KEYS,
      ...added,
      actions: { ...RESOURCE_KEYS.actions, ...closed(actions) },
    }),
  };
  const top = closed({ routes: ref('routes') });
  return { ...top, type: ['object', 'null'], ...ANCHOR_HOLDERS, definitions };
}

function choice(condition: JsonSchema, met: JsonSchema, unmet: JsonSchema): JsonSchema {
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  return { if: condition, then: met, else: unmet };
}
