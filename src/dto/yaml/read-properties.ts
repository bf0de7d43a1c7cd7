import type { Position, Problems } from '../../support/problems.ts';
import { parseSize } from '../../support/scalars.ts';
import { childOf, isBlank, itemsOf, type YamlNode } from '../../support/yaml-node.ts';
import { fieldProblems, nameProblem, shapeProblems } from '../definition.ts';
import {
  type DescribedClass,
  type DtoDescription,
  type DtoOptions,
  FIELD_TYPES,
  type FieldDescription,
  type FieldType,
} from '../description.ts';
import type { Messages } from '../messages.ts';
import { BOUND_KEYS, PROPERTY_KEYS, STRING_FORMATS, TYPE_ALIASES } from './keys.ts';
import { type FieldInProgress, readRules, valueFor } from './read-rules.ts';
import { Section } from './section.ts';

export interface ReadContext {
  readonly problems: Problems;
  /** Loads the file that a `ref` at this place names. */
  readonly refer: (ref: string, at: Position) => () => DescribedClass;
}

const KNOWN_KEYS = [...Object.keys(PROPERTY_KEYS), ...Object.keys(BOUND_KEYS)];

/** Reads a map of properties. `path` is empty at the top of a DTO. */
export function readProperties(
  node: YamlNode | undefined,
  options: DtoOptions,
  context: ReadContext,
  path = '',
): DtoDescription {
  const fields = new Map<string, FieldDescription>();
  const { problems } = context;
  if (node && node.kind !== 'map' && !isBlank(node)) {
    problems.error(node.at, 'properties must be a map, such as name: {type: string}.');
  }
  for (const [name, entry] of node?.kind === 'map' ? node.entries : []) {
    const problem = nameProblem(name, path === '');
    if (problem) problems.error(entry.at, `field "${path}${name}": ${problem}`);
    fields.set(name, readField(entry.node, entry.at, path + name, context));
  }
  const description = { ...options, fields };
  for (const problem of shapeProblems(description)) problems.error(node?.at, problem);
  return description;
}

/** The options of a DTO or a nested object, from the map that holds its properties. */
export function readOptions(section: Section): DtoOptions {
  return {
    unknownKeys: section.choice('unknown_keys', ['strip', 'refuse', 'keep']),
    output: section.choice('output', ['snake_case']),
    messages: readMessages(section.map('messages', '{required: Fill this in.}')),
  };
}

function readField(
  node: YamlNode,
  at: Position,
  path: string,
  context: ReadContext,
): FieldDescription {
  const { problems } = context;
  const section = new Section(node, problems, `field "${path}": `);
  const before = problems.errors.length;
  if (!section.get('type'))
    problems.error(at, `${section.prefix}it needs a type, such as type: string.`);
  if (!reportMisindented(section)) section.allowOnly(KNOWN_KEYS);
  const field: FieldInProgress = { ...readType(section), ...readPlainKeys(section) };
  readNested(section, field, path, context);
  readRules(section, field);

  const valuesAt = (key: string) =>
    section.get(key) && itemsOf(section.get(key)).map((item) => valueFor(field, item));
  const fallback = childOf(node, 'default');
  Object.assign(field, { enum: valuesAt('enum'), notIn: valuesAt('not_in') });
  if (fallback) field.default = valueFor(field, fallback);
  // After one mistake, the rest would mostly be its echoes.
  if (problems.errors.length === before) {
    for (const problem of fieldProblems(field)) problems.error(at, section.prefix + problem);
  }
  return Object.fromEntries(
    Object.entries(field).filter(([, value]) => value !== undefined),
  ) as never;
}

function readType(section: Section): { type: FieldType; format?: string } {
  const alias = TYPE_ALIASES.get(section.text('type') ?? '');
  const type = alias ?? section.choice('type', FIELD_TYPES) ?? 'any';
  if (type !== 'string') return { type, format: section.text('format') };
  return {
    type: STRING_FORMATS.get(section.choice('format', [...STRING_FORMATS.keys()]) ?? '') ?? type,
  };
}

function readPlainKeys(section: Section): Omit<FieldDescription, 'type'> {
  const transforms = (['trim', 'lowercase', 'uppercase'] as const).filter((key) =>
    section.boolean(key),
  );
  const hasTable = section.get('message')?.kind === 'map';
  return {
    required: section.boolean('required') ?? false,
    nullable: section.boolean('nullable'),
    label: section.text('label'),
    description: section.text('description'),
    widget: section.text('widget'),
    message: hasTable ? undefined : section.text('message'),
    messages: hasTable ? readMessages(section.map('message', '')) : undefined,
    precision: section.number('precision'),
    version: section.number('version') as 4 | 6 | undefined,
    schemes: section.texts('schemes'),
    maxSize: section.parsed('max_size', parseSize, 'a size such as 500kb or 2mb'),
    types: section.texts('types'),
    transforms: transforms.length > 0 ? transforms : undefined,
    from: section.text('from'),
    aliases: section.texts('aliases'),
    to: section.text('to'),
    input: (['reject', 'ignore'] as const).find((key) => section.boolean(key)),
    hidden: section.boolean('hidden'),
    sensitive: section.boolean('sensitive'),
  };
}

function readNested(
  section: Section,
  field: FieldInProgress,
  path: string,
  context: ReadContext,
): void {
  let properties = section.get('properties');
  let items = section.get('items');
  if (field.type === 'array' && !items && properties) {
    items = childOf(properties, 'item');
    if (!items || (properties.kind === 'map' && properties.entries.size > 1)) {
      section.error('properties', 'an array describes its items under items, with a type.');
    }
    properties = undefined;
  }
  if (items) field.items = { nullable: false, ...readField(items, items.at, `${path}[]`, context) };

  if (properties || field.type === 'object') {
    const { unknownKeys = properties ? undefined : 'keep', output } = readOptions(section);
    field.shape = readProperties(properties, { unknownKeys, output }, context, `${path}.`);
  } else {
    for (const key of ['unknown_keys', 'output'].filter((key) => section.get(key))) {
      section.error(key, `${key} does not apply to type ${field.type}.`);
    }
  }

  const ref = section.text('ref');
  if (ref !== undefined) field.target = context.refer(ref, section.placeOf('ref'));
  else if (field.type === 'dto')
    section.error('type', 'type dto needs a ref, such as ref: address.yaml.');
}

/** Fields level with an empty `properties:` are one slip, not so many unknown keys. */
function reportMisindented(section: Section): boolean {
  if (!section.keys().includes('properties') || section.get('properties')) return false;
  const strays = section.keys().filter((key) => childOf(section.get(key), 'type'));
  if (strays.length === 0) return false;
  const names = strays.map((key) => `"${key}"`).join(', ');
  section.error(
    'properties',
    `properties is empty, and ${names} stand level with it. Indent them under it.`,
  );
  return true;
}

function readMessages(table: Section | undefined): Messages | undefined {
  return table && Object.fromEntries(table.keys().map((code) => [code, table.text(code)]));
}
