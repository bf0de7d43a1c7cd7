import { basename, extname } from 'node:path';
import { OPTION_KEYS } from '../dto/yaml/keys.ts';
import { readDto } from '../dto/yaml/load-dto.ts';
import { readOptions } from '../dto/yaml/read-properties.ts';
import type { Problems } from '../support/errors/problems.ts';
import { pascalCase } from '../support/text/naming.ts';
import { MapReader } from '../support/yaml/map-reader.ts';
import { childOf, isBlank, itemsOf, type YamlMap, type YamlNode } from '../support/yaml/node.ts';
import { readYamlFile } from '../support/yaml/read-yaml.ts';
import type { Guard, HeaderRule, NamedSchema } from './guard.ts';
import { INPUT_SOURCES, METHODS, type Reference } from './route.ts';

/** The keys of a request file. They may stand under `request:` or at the top. */
export const REQUEST_KEYS = {
  method: 'The method or methods that the request is meant for.',
  headers: 'Headers that it must have: a map, or a list of alternatives.',
  properties: 'Its fields.',
  parameters: 'An older name for properties.',
  dto: 'The name of a DTO that holds its fields, or the fields themselves.',
  sources: 'Where input is taken from: query, parameter, post, file.',
  throw_on_error: 'False runs the action on invalid input too.',
  url: 'Not used; the route gives the path.',
} as const;

const FIELD_KEYS = ['properties', 'parameters', 'dto'];

type FindDto = (reference: Reference) => Promise<NamedSchema | undefined>;

/** Gives nothing when the file cannot be used; the reason is recorded. */
export async function readRequestFile(
  file: string,
  findDto: FindDto,
  problems: Problems,
): Promise<Guard | undefined> {
  const root = problems.attempt(() => readYamlFile(file));
  if (!root) return undefined;
  const name = basename(file, extname(file));
  const map = flatten(root, problems);
  const reader = new MapReader(map, `request "${name}"`, problems);
  reader.allowOnly([...Object.keys(REQUEST_KEYS), ...OPTION_KEYS, 'request']);

  const [fieldKey = 'properties', second] = FIELD_KEYS.filter((key) => reader.has(key));
  if (second) reader.report(second, `it has both "${fieldKey}" and "${second}". Keep one.`);
  const fields = reader.node(fieldKey);
  const rules = {
    headers: readHeaders(reader),
    methods: reader.choices('method', METHODS),
    sources: reader.choices('sources', INPUT_SOURCES),
    throwOnError: reader.boolean('throw_on_error'),
  };
  if (fieldKey !== 'dto' || fields?.kind !== 'scalar') {
    const options = { ...readOptions(reader), name: pascalCase(name) };
    return { schema: readDto(fields, problems, options), origin: { file }, ...rules };
  }
  for (const key of OPTION_KEYS.filter((each) => reader.has(each))) {
    reader.report(key, `"${key}" belongs in the DTO "${fields.text}".`);
  }
  const named = await findDto({ name: fields.text, at: fields.at });
  return named && { ...named, ...rules };
}

/** The keys under `request:` together with those beside it. */
function flatten(root: YamlNode, problems: Problems): YamlMap {
  const inner = childOf(root, 'request');
  const entries = new Map(
    root.kind === 'map'
      ? [...root.entries].filter(([key, { node }]) => !node.anchored || key in REQUEST_KEYS)
      : [],
  );
  entries.delete('request');
  if (root.kind !== 'map' || (inner && inner.kind !== 'map' && !isBlank(inner))) {
    problems.error((inner ?? root).at, 'a request file needs its keys under "request:".');
  }
  for (const [key, entry] of inner?.kind === 'map' ? inner.entries : []) {
    if (entries.has(key))
      problems.error(entry.at, `"${key}" stands both under "request:" and beside it.`);
    entries.set(key, entry);
  }
  return { kind: 'map', at: root.at, entries };
}

function readHeaders(request: MapReader): HeaderRule[][] {
  return itemsOf(request.node('headers')).flatMap((alternative) => {
    if (alternative.kind !== 'map') {
      return request.report(alternative.at, '"headers" must be a map, or a list of maps.') ?? [];
    }
    const headers = request.within(alternative);
    return [
      headers.keys().map((name) => ({
        name,
        values: headers.texts(name) ?? [],
      })),
    ];
  });
}
