import type { Position, Problems } from '../../support/errors/problems.ts';
import { parseSize } from '../../support/text/scalars.ts';
import { MapReader } from '../../support/yaml/map-reader.ts';
import { childOf, fromValue, isBlank, itemsOf, type YamlNode } from '../../support/yaml/node.ts';
import { fieldProblems, nameProblem, shapeProblems } from '../declaring/definition.ts';
import {
  type DescribedClass,
  type DtoDescription,
  type DtoOptions,
  FIELD_TYPES,
  type FieldDescription,
  type FieldType,
  type RowReference,
} from '../description.ts';
import type { ValidationMessages } from '../validation/messages.ts';
import { BOUND_KEYS, PROPERTY_KEYS, STRING_FORMATS, TYPE_ALIASES } from './keys.ts';
import { type FieldInProgress, readRules, valueFor } from './read-rules.ts';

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
export function readOptions(reader: MapReader): DtoOptions {
  return {
    unknownKeys: reader.choice('unknown_keys', ['strip', 'refuse', 'keep']),
    output: reader.choice('output', ['snake_case']),
    messages: readMessages(reader.child('messages', '{required: Fill this in.}')),
  };
}

function readField(
  node: YamlNode,
  at: Position,
  path: string,
  context: ReadContext,
): FieldDescription {
  const { problems } = context;
  const reader = new MapReader(node, `field "${path}"`, problems);
  const before = problems.errors.length;
  if (!reader.node('type')) reader.report(at, 'it needs a type, such as type: string.');
  if (!reportMisindented(reader)) reader.allowOnly(KNOWN_KEYS);
  const field: FieldInProgress = { ...readType(reader), ...readPlainKeys(reader) };
  readNested(reader, field, path, context);
  readRules(reader, field);

  const valuesAt = (key: string) =>
    reader.node(key) && itemsOf(reader.node(key)).map((item) => valueFor(field, item));
  const fallback = childOf(node, 'default');
  Object.assign(field, { enum: valuesAt('enum'), notIn: valuesAt('not_in') });
  if (fallback) field.default = valueFor(field, fallback);
  // After one mistake, the rest would mostly be its echoes.
  if (problems.errors.length === before) {
    for (const problem of fieldProblems(field)) reader.report(at, problem);
  }
  return Object.fromEntries(
    Object.entries(field).filter(([, value]) => value !== undefined),
  ) as never;
}

function readType(reader: MapReader): { type: FieldType; format?: string } {
  const alias = TYPE_ALIASES.get(reader.text('type')?.toLowerCase() ?? '');
  const type = alias ?? reader.choice('type', FIELD_TYPES) ?? 'any';
  if (type !== 'string') return { type, format: reader.text('format') };
  return {
    type: STRING_FORMATS.get(reader.choice('format', [...STRING_FORMATS.keys()]) ?? '') ?? type,
  };
}

function readPlainKeys(reader: MapReader): Omit<FieldDescription, 'type'> {
  const transforms = (['trim', 'lowercase', 'uppercase'] as const).filter((key) =>
    reader.boolean(key),
  );
  const hasTable = reader.node('message')?.kind === 'map';
  return {
    required: reader.boolean('required') ?? false,
    nullable: reader.boolean('nullable'),
    label: reader.text('label'),
    description: reader.text('description'),
    widget: reader.text('widget'),
    message: hasTable ? undefined : reader.text('message'),
    messages: hasTable ? readMessages(reader.child('message')) : undefined,
    references: readReference(reader),
    precision: reader.number('precision'),
    version: reader.number('version'),
    schemes: reader.texts('schemes'),
    maxSize: reader.parsed('max_size', parseSize, 'a size such as 500kb or 2mb'),
    types: reader.texts('types'),
    transforms: transforms.length > 0 ? transforms : undefined,
    from: reader.text('from'),
    aliases: reader.texts('aliases'),
    to: reader.text('to'),
    input: (['reject', 'ignore'] as const).find((key) => reader.boolean(key)),
    hidden: reader.boolean('hidden'),
    sensitive: reader.boolean('sensitive'),
  };
}

function readReference(field: MapReader): RowReference | undefined {
  const node = field.node('references');
  if (!node) return undefined;
  const { at } = node;
  const reader = field.within(node.kind === 'scalar' ? fromValue({ model: node.value }, at) : node);
  reader.allowOnly(['model', 'column', 'label']);
  if (!reader.node('model')) reader.report(at, 'references needs a model, such as User.');
  const [model, column, label] = ['model', 'column', 'label'].map((key) => reader.text(key));
  return model === undefined ? undefined : { model, column, label, at };
}

function readNested(
  reader: MapReader,
  field: FieldInProgress,
  path: string,
  context: ReadContext,
): void {
  let properties = reader.node('properties');
  let items = reader.node('items');
  if (field.type === 'array' && !items && properties) {
    items = childOf(properties, 'item');
    if (!items || (properties.kind === 'map' && properties.entries.size > 1)) {
      reader.report('properties', 'an array describes its items under items, with a type.');
    }
    properties = undefined;
  }
  if (items) field.items = { nullable: false, ...readField(items, items.at, `${path}[]`, context) };

  if (properties || field.type === 'object') {
    const { unknownKeys = properties ? undefined : 'keep', output } = readOptions(reader);
    field.shape = readProperties(properties, { unknownKeys, output }, context, `${path}.`);
  } else {
    for (const key of ['unknown_keys', 'output'].filter((key) => reader.node(key))) {
      reader.report(key, `${key} does not apply to type ${field.type}.`);
    }
  }

  const ref = reader.text('ref');
  if (ref !== undefined) field.target = context.refer(ref, reader.placeOf('ref'));
  else if (field.type === 'dto')
    reader.report('type', 'type dto needs a ref, such as ref: address.yaml.');
}

/** Fields level with an empty `properties:` are one slip, not so many unknown keys. */
function reportMisindented(reader: MapReader): boolean {
  if (!reader.has('properties') || reader.node('properties')) return false;
  const strays = reader.keys().filter((key) => childOf(reader.node(key), 'type'));
  if (strays.length === 0) return false;
  const names = strays.map((key) => `"${key}"`).join(', ');
  reader.report(
    'properties',
    `properties is empty, and ${names} stand level with it. Indent them under it.`,
  );
  return true;
}

function readMessages(table: MapReader | undefined): ValidationMessages | undefined {
  return table && Object.fromEntries(table.keys().map((code) => [code, table.text(code)]));
}
