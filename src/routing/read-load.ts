import { camelCase } from '../support/text/naming.ts';
import type { MapReader } from '../support/yaml/map-reader.ts';
import { fromValue, itemsOf, type YamlNode } from '../support/yaml/node.ts';
import type { Pattern } from './pattern.ts';
import type { Load } from './route.ts';
import { LOAD_KEYS } from './route-keys.ts';

/** Adds the `load` of a route, group or resource to those around it. One replaces its namesake. */
export function inheritLoads(reader: MapReader, outer: readonly Load[]): readonly Load[] {
  const own = itemsOf(reader.node('load')).flatMap((node) => readLoad(node, reader) ?? []);
  const twice = own.find(({ name }, index) => own.findIndex((each) => each.name === name) < index);
  if (twice) reader.report(twice.model.at, `it loads "${twice.name}" twice. Rename one with "as".`);
  return [...new Map([...outer, ...own].map((load) => [load.name, load])).values()];
}

/**
 * Gives each load its parameter, and puts them in the order of the path. On the routes of a whole
 * collection, such as a resource's `index`, the last has none.
 */
export function bindLoads(
  reader: MapReader,
  loads: readonly Load[],
  { source, parameters }: Pattern,
  isCollection: boolean,
): Load[] {
  const bound = loads.map((load) => ({
    ...load,
    parameter: load.parameter ?? parameters.find((each) => isNamedAfter(each, load)),
  }));
  for (const load of bound) {
    const isFree = (name: string) => !bound.some(({ parameter }) => parameter === name);
    load.parameter ??= [load.column ?? 'id', 'id'].find(
      (name) => parameters.includes(name) && isFree(name),
    );
    if (parameters.includes(load.parameter ?? '')) continue;
    if (!isCollection || load !== bound.at(-1)) {
      const missing = `{${load.parameter ?? `${load.name}Id`}}`;
      const message = `${source} has no ${missing} to load the ${load.model.name} by. Add it, or name another with "parameter".`;
      reader.report(load.model.at, message);
    }
    load.parameter = undefined;
  }
  const place = ({ parameter }: Load) =>
    parameter === undefined ? parameters.length : parameters.indexOf(parameter);
  return bound.toSorted((a, b) => place(a) - place(b));
}

/** `{ticket}`, `{ticketId}` or `{ticket_id}`; with the column `slug`, also `{ticketSlug}`. */
function isNamedAfter(parameter: string, { name, column }: Load): boolean {
  const names = [name, `${name}_id`, `${name}_${column ?? 'id'}`];
  return names.map(camelCase).includes(camelCase(parameter));
}

function readLoad(node: YamlNode, route: MapReader): Load | undefined {
  const reader = route.within(
    node.kind === 'scalar' ? fromValue({ model: node.value }, node.at) : node,
  );
  reader.allowOnly(Object.keys(LOAD_KEYS));
  if (!reader.node('model')) reader.report(node.at, '"load" needs a model, such as Ticket.');
  const written = reader.scalar('model');
  if (!written) return undefined;
  const model = { name: written.text.trim(), at: written.at };
  const name = reader.text('as') ?? camelCase(model.name.replace(/^.*[\\/]/, ''));
  // Whoever the path names must never pass for whoever has signed in.
  if (name === 'user' || name === '__proto__') {
    const message = `request.provided.${name} cannot come from the path. Give it another name: load: { model: ${model.name}, as: member }.`;
    return reader.report(model.at, message);
  }
  const parent = reader.text('parent');
  return {
    model,
    name,
    parameter: reader.text('parameter'),
    column: reader.text('column'),
    relations: reader.texts('with') ?? [],
    parent: parent === 'false' ? false : parent,
    withTrashed: reader.boolean('with_trashed') ?? false,
  };
}
