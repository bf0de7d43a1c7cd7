import { isAbsolute } from 'node:path';
import { isTypeScript } from '../../application/loading/import-module.ts';
import { SchemaFinder } from '../../application/loading/schema-finder.ts';
import type { Project } from '../../application/project.ts';
import { isDtoClass } from '../../dto/description.ts';
import type { Guard } from '../../routing/guard.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import { camelCase } from '../../support/text/naming.ts';
import { loadSources } from '../load-sources.ts';
import { actionTypes } from './action-types.ts';
import { FieldTypes } from './field-types.ts';
import { providedTypes } from './provided-types.ts';
import { block, importPath, propertyName, quote, typeOfExport } from './source-text.ts';

export const FIRST_LINE = '// Written by `neuron types` from the routes and requests. Do not edit.';

const HEADER = `${FIRST_LINE}
// biome-ignore-all format: generated
import type {} from 'neuron-mvc';`;

/** The source of the file `output`, which merges these routes into `Routes`. */
export async function typesSource(
  routes: readonly Route[],
  project: Project,
  output: string,
): Promise<string> {
  if (project.code.files('dtos').length > 0) await loadSources(project.root);
  const schemas = new SchemaFinder(project);
  const fields = new FieldTypes();
  const provided = providedTypes(project, output);
  const members: string[] = [];
  for (const route of routes) {
    if (route.name === undefined) continue;
    const guard = route.request && (await schemas.guard(route.request, routeLabel(route)));
    const params = route.pattern.parameters.map(
      (name) => `${name}: ${route.where.get(name)?.kind === 'integer' ? 'number' : 'string'}`,
    );
    const lines = [
      `helper: ${quote(camelCase(route.name))};`,
      `params: ${params.length > 0 ? `{ ${params.join('; ')} }` : 'Record<never, never>'};`,
      ...(route.request ? [guardMember(guard, fields, output)] : []),
      ...((route.throwOnError ?? guard?.throwOnError) === false ? ['lenient: true;'] : []),
      ...provided(route),
    ];
    members.push(`${propertyName(route.name)}: ${block(lines)};`);
  }
  const merged = `declare module 'neuron-mvc' ${block([`interface Routes ${block(members)}`])}`;
  const sections = [
    [HEADER, ...pluginImports(project, output)].join('\n'),
    ...(members.length > 0 ? [merged] : []),
    ...fields.declarations(),
    ...actionTypes(routes, project, output),
    ...pluginTypes(project),
  ];
  return `${sections.join('\n\n')}\n`;
}

/** A plugin's types exist only where something imports it, and so only while it is on. */
function pluginImports({ plugins }: Project, output: string): string[] {
  return plugins.loaded.flatMap(({ specifier }) => {
    if (!isAbsolute(specifier)) return `import type {} from ${quote(specifier)};`;
    return isTypeScript(specifier) ? `import type {} from ${importPath(output, specifier)};` : [];
  });
}

function pluginTypes({ plugins, settings, configDir }: Project): string[] {
  return plugins.all.flatMap(
    (plugin) =>
      plugin.types?.({ settings: settings.section(plugin.name) as never, configDir }) || [],
  );
}

function guardMember(guard: Guard | undefined, fields: FieldTypes, output: string): string {
  const { file = '', exportName } = guard?.origin ?? {};
  if (exportName === undefined && isDtoClass(guard?.schema)) {
    return `fields: ${fields.nameOf(guard.schema)};`;
  }
  const isTyped = exportName !== undefined && isTypeScript(file);
  return `schema: ${isTyped ? typeOfExport(output, file, exportName) : 'unknown'};`;
}
