import { isTypeScript } from '../../application/loading/import-module.ts';
import type { Project } from '../../application/project.ts';
import type { Load, Reference, Route } from '../../routing/route.ts';
import { isPlainObject } from '../../support/objects.ts';
import { classLocator } from './class-locator.ts';
import { block, propertyName, quote, typeOfExport } from './source-text.ts';

/** Gives the members of a route's type from which that of `request.provided` is worked out. */
export function providedTypes(project: Project, from: string): (route: Route) => string[] {
  const hasTypedFilters = project.settings.get('system', 'typed_filters');
  const locateModel = classLocator(project, 'models');

  const recordType = ({ model, relations }: Load): string => {
    const { path, exportName } = locateModel(model.name);
    if (!isTypeScript(path)) return 'unknown';
    const loaded = relations.length > 0 ? `, ${relations.map(quote).join(' | ')}` : '';
    return `import('neuron-mvc').Loaded<${typeOfExport(from, path, exportName)}${loaded}>`;
  };
  const filterType = ({ name }: Reference): string => {
    const file = project.code.file('filters', name);
    if (!file) return quote(name);
    return isTypeScript(file.path) ? typeOfExport(from, file.path, 'default') : 'unknown';
  };

  return ({ loads, inject, filters }) => {
    const records = loads.filter(({ parameter }) => parameter !== undefined);
    const values = [
      ...(hasTypedFilters ? membersOf(inject) : []),
      ...records.map((load) => `readonly ${propertyName(load.name)}: ${recordType(load)};`),
    ];
    return [
      ...(hasTypedFilters ? [`filters: [${filters.map(filterType).join(', ')}];`] : []),
      ...(values.length > 0 ? [`provided: ${block(values)};`] : []),
    ];
  };
}

function membersOf(constants: object): string[] {
  return Object.entries(constants).map(
    ([name, value]) => `readonly ${propertyName(name)}: ${constantType(value)};`,
  );
}

function constantType(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `readonly [${value.map(constantType).join(', ')}]`;
  if (isPlainObject(value)) return `{ ${membersOf(value).join(' ')} }`;
  const isLiteral = value === null || typeof value === 'boolean' || Number.isFinite(value);
  return isLiteral ? String(value) : 'unknown';
}
