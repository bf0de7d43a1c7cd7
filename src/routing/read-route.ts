import type { Section } from '../config/setting.ts';
import { messageOf } from '../support/errors/neuron-error.ts';
import { isPlainObject } from '../support/objects.ts';
import type { MapReader } from '../support/yaml/map-reader.ts';
import { toValue } from '../support/yaml/node.ts';
import { type Constraints, checkConstraintNames, readConstraints } from './constraints.ts';
import { withDefaultResponse } from './default-response.ts';
import { joinPaths, type Pattern, parsePattern } from './pattern.ts';
import { readCacheRule } from './read-cache-rule.ts';
import { bindLoads, inheritLoads } from './read-load.ts';
import {
  type ActionReference,
  INPUT_SOURCES,
  METHODS,
  type Reference,
  type Route,
} from './route.ts';
import { ROUTE_KEYS } from './route-keys.ts';

/** What the enclosing groups, resource or controller hand down to a route. */
export interface Inherited
  extends Pick<
    Route,
    'filters' | 'inject' | 'loads' | 'allowCrossSite' | 'handler' | 'pluginValues'
  > {
  readonly prefix: string;
  readonly response?: Reference;
  readonly where: Constraints;
  /** The keys that plugins add. Each may stand on a route, a group or a resource. */
  readonly pluginKeys: Section;
  /** The route is a resource's `index`, `new` or `create`, and so names none of its records. */
  readonly isCollection?: boolean;
  /** The controller that a bare action name belongs to. */
  readonly owner?: Pick<ActionReference, 'controller' | 'alternative'>;
}

export function topLevel(pluginKeys: Section = {}): Inherited {
  const nothing = { filters: [], inject: {}, allowCrossSite: false, pluginValues: new Map() };
  return { prefix: '', pluginKeys, loads: [], where: new Map(), ...nothing };
}

export function readRoute(
  reader: MapReader,
  name: string | undefined,
  inherited: Inherited,
): Route | undefined {
  reader.allowOnly(Object.keys({ ...ROUTE_KEYS, ...inherited.pluginKeys }));
  const pattern = readPattern(reader, inherited.prefix);
  const methods = reader.choices('method', METHODS) ?? ['GET'];
  const action = readAction(reader, 'controller', inherited.owner);
  const { filters, inject, loads, allowCrossSite, pluginValues, where } = inherit(
    reader,
    inherited,
  );
  const isAnswered =
    ['controller', 'view', 'inject'].some((key) => reader.node(key)) ||
    [...pluginValues.keys()].some((key) => inherited.pluginKeys[key]?.answersRoute);
  if (!isAnswered && !inherited.handler) {
    reader.report(undefined, 'it needs a "controller" or a "view", or data in "inject".');
  }
  if (reader.node('controller') && inherited.handler) {
    reader.report('controller', 'it has both a "controller" and a function. Keep one.');
  }
  if (reader.node('method') && reader.scalars('method').length === 0) {
    reader.report(reader.node('method')?.at, '"method" names no method.');
  }
  if (!pattern) return undefined;
  checkConstraintNames(reader, pattern.parameters);
  const route: Route = {
    name,
    at: reader.map.at,
    methods,
    pattern,
    where: new Map([...where].filter(([parameter]) => pattern.parameters.includes(parameter))),
    action,
    handler: inherited.handler,
    filters,
    inject,
    loads: bindLoads(reader, loads, pattern, inherited.isCollection ?? false),
    request: readReference(reader, 'request'),
    sources: reader.choices('sources', INPUT_SOURCES),
    throwOnError: reader.boolean('throw_on_error'),
    form: readAction(reader, 'form', action),
    view: readReference(reader, 'view'),
    layout: reader.has('layout') ? (readReference(reader, 'layout') ?? null) : undefined,
    response: readReference(reader, 'response'),
    responses: readResponses(reader),
    cache: readCacheRule(reader, methods, pattern),
    allowCrossSite,
    description: reader.text('description'),
    pluginValues,
  };
  return withDefaultResponse(route, inherited.response);
}

/** Adds the shared keys of a route, group or resource to those around it. */
export function inherit(reader: MapReader, outer: Inherited): Inherited {
  const filters = reader
    .keys()
    .filter((key) => key === 'filter' || key === 'filters')
    .flatMap((key) => reader.scalars(key))
    .map(({ text, at }) => ({ name: text.trim(), at }));
  const inject = reader.child('inject');
  return {
    ...outer,
    filters: [...outer.filters, ...filters].filter(
      (filter, index, all) => all.findIndex(({ name }) => name === filter.name) === index,
    ),
    inject: { ...outer.inject, ...(inject && freeze(toValue(inject.map) as object)) },
    response: readReference(reader, 'response') ?? outer.response,
    loads: inheritLoads(reader, outer.loads),
    allowCrossSite: reader.boolean('allow_cross_site') ?? outer.allowCrossSite,
    where: readConstraints(reader, outer.where),
    pluginValues: readPluginValues(reader, outer),
  };
}

function readPluginValues(reader: MapReader, outer: Inherited): Route['pluginValues'] {
  const values = new Map(outer.pluginValues);
  for (const [key, definition] of Object.entries(outer.pluginKeys)) {
    const node = reader.node(key);
    try {
      if (node) values.set(key, { value: definition.parse(node), at: node.at });
    } catch (error) {
      reader.report(node?.at, `"${key}" ${messageOf(error).replace(/(?<![.?])$/, '.')}`);
    }
  }
  return values;
}

function readPattern(reader: MapReader, prefix: string): Pattern | undefined {
  if (!reader.node('route')) return reader.report(undefined, 'it needs a "route", such as /posts.');
  const path = reader.scalar('route');
  try {
    return path && parsePattern(joinPaths(prefix, path.text));
  } catch (error) {
    return reader.report(path?.at, messageOf(error));
  }
}

function readReference(reader: MapReader, key: string): Reference | undefined {
  const node = reader.scalar(key);
  return node && { name: node.text.trim(), at: node.at };
}

function readAction(
  reader: MapReader,
  key: string,
  owner: Inherited['owner'],
): ActionReference | undefined {
  const written = readReference(reader, key);
  if (!written) return undefined;
  const { at } = written;
  const [, controller, action] = /^(?:([^@\s]+)@)?([^@\s\\/]+)$/.exec(written.name) ?? [];
  if (action && controller) return { controller, action, at };
  if (action && owner)
    return { controller: owner.controller, alternative: owner.alternative, action, at };
  return reader.report(at, `"${key}" must name a class and an action, as in PostController@show.`);
}

function readResponses(reader: MapReader): Map<number, Reference> {
  const responses = new Map<number, Reference>();
  const byStatus = reader.child('responses');
  if (!byStatus) return responses;
  for (const [status, { at }] of byStatus.map.entries) {
    const dto = readReference(byStatus, status);
    if (!/^[2-5]\d\d$/.test(status)) reader.report(at, `"${status}" is not an HTTP status.`);
    else if (dto) responses.set(Number(status), dto);
  }
  return responses;
}

/** Every request sees the same constants, so none may change them. */
function freeze<T>(value: T): T {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  Object.values(value).forEach(freeze);
  return Object.freeze(value);
}
