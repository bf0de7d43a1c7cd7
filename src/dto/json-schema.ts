import { setOwn } from '../support/objects.ts';
import {
  acceptsNull,
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  type FieldType,
  inputPaths,
  isAlwaysSet,
  outputKey,
  refusesEmpty,
} from './description.ts';
import { declaredValue } from './types/converters.ts';
import { uuidVersionPattern } from './types/text-formats.ts';
import { MASK } from './validation/messages.ts';

export type JsonSchema = Record<string, unknown>;

export interface SchemaContext {
  readonly side: 'input' | 'output';
  /** The `$ref` for a nested DTO. OpenAPI gives its own, into `components`. */
  readonly refer: (Class: DescribedClass) => string;
}

const BY_TYPE: { readonly [Type in FieldType]?: JsonSchema } = {
  integer: { type: 'integer' },
  float: { type: 'number' },
  numeric: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
  date_time: { type: 'string', format: 'date-time' },
  // The format "time" would demand an offset.
  time: { type: 'string', pattern: '^\\d\\d?:\\d\\d' },
  email: { type: 'string', format: 'email' },
  uuid: { type: 'string', format: 'uuid' },
  url: { type: 'string', format: 'uri' },
  ein: { type: 'string', pattern: '^\\d{2}-\\d{7}$' },
  upc: { type: 'string', pattern: '^\\d{12}$' },
  base64: { type: 'string', contentEncoding: 'base64' },
  file: { type: 'string', format: 'binary' },
  any: {},
};

const DIALECTS = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema', folder: '$defs' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#', folder: 'definitions' },
};
export type Dialect = keyof typeof DIALECTS;

export function isDialect(target: string): target is Dialect {
  return Object.hasOwn(DIALECTS, target);
}

/** A document that stands alone. It describes the plain spelling of input, not every coercion. */
export function jsonSchemaOf(
  root: DescribedClass,
  side: SchemaContext['side'],
  dialect: Dialect = 'draft-2020-12',
): JsonSchema {
  const { $schema, folder } = DIALECTS[dialect];
  const names = new Map<DescribedClass, string>();
  const refer = (Class: DescribedClass): string => {
    if (Class === root) return '#';
    if (!names.has(Class)) {
      const name = Class.name.replace(/[^A-Za-z\d]/g, '') || 'Dto';
      names.set(Class, [...names.values()].includes(name) ? `${name}_${names.size}` : name);
    }
    return `#/${folder}/${names.get(Class)}`;
  };
  const schema = { $schema, ...objectSchema(describeDto(root), { side, refer }) };
  const definitions: JsonSchema = {};
  // The map grows while it is walked.
  for (const [Class, name] of names) {
    definitions[name] = objectSchema(describeDto(Class), { side, refer });
  }
  return names.size > 0 ? { ...schema, [folder]: definitions } : schema;
}

export function objectSchema(description: DtoDescription, context: SchemaContext): JsonSchema {
  const schema: JsonSchema = { type: 'object', properties: {} };
  const isInput = context.side === 'input';
  for (const [name, field] of description.fields) {
    if (isInput ? field.input : field.hidden) continue;
    const path = isInput ? (inputPaths(name, field)[0] ?? []) : [outputKey(name, description)];
    const required = isInput ? field.required && field.default === undefined : isAlwaysSet(field);
    addProperty(schema, path, fieldSchema(field, context), required);
  }
  for (const name of isInput ? [] : (description.computed?.keys() ?? [])) {
    addProperty(schema, [outputKey(name, description)], { readOnly: true }, false);
  }
  if (description.unknownKeys === 'refuse') schema.additionalProperties = false;
  return schema;
}

export function fieldSchema(field: FieldDescription, context: SchemaContext): JsonSchema {
  let schema = valueSchema(field, context);
  if (acceptsNull(field) && Object.keys(schema).length > 0) {
    const isSimple = typeof schema.type === 'string' && !schema.enum;
    schema = isSimple
      ? { ...schema, type: [schema.type, 'null'] }
      : { anyOf: [schema, { type: 'null' }] };
  }
  const showsDefault = typeof field.default !== 'function' && !field.sensitive;
  return withoutUndefined({
    ...schema,
    title: field.label,
    description: field.description,
    default: context.side === 'input' && showsDefault ? asJson(field.default) : undefined,
  });
}

function valueSchema(field: FieldDescription, context: SchemaContext): JsonSchema {
  const { type, length, range, items, version } = field;
  if (context.side === 'output') {
    if (field.sensitive) return { const: MASK };
    if (field.cast) return {};
    if (type === 'file') return { type: 'object' };
  }
  if (field.target) return { $ref: context.refer(field.target()) };
  if (field.shape) return objectSchema(field.shape, context);
  if (type === 'array') {
    const item = items && fieldSchema(items, context);
    return withoutUndefined({ type, items: item, minItems: length?.min, maxItems: length?.max });
  }
  const schema: JsonSchema = { ...(BY_TYPE[type] ?? { type: 'string' }) };
  const members = (list: readonly unknown[]) =>
    list.map((each) => asJson(declaredValue(field, each)));
  if (version && type === 'uuid') schema.pattern = uuidVersionPattern(version);
  else if (version) schema.format = `ipv${version}`;
  if (type === 'currency') schema.pattern = '^[+-]?\\d*\\.?\\d+$';
  if (field.enum) schema.enum = members(field.enum);
  if (field.notIn) schema.not = { enum: members(field.notIn) };
  if (schema.type === 'integer' || schema.type === 'number') {
    const [minimum, maximum] = [range?.min, range?.max].map((end) => end && Number(end));
    return withoutUndefined({ ...schema, minimum, maximum });
  }
  const minLength =
    length?.min ?? (type === 'string' && !field.enum && refusesEmpty(field) ? 1 : undefined);
  // JSON Schema has no flags, and a stricter pattern would refuse valid input.
  const patterns = (field.patterns ?? []).filter(({ regex }) => !/[ims]/.test(regex.flags));
  const [pattern, ...more] = [
    schema.pattern ?? [],
    patterns.map(({ regex }) => regex.source),
  ].flat();
  const allOf = more.length > 0 ? more.map((source) => ({ pattern: source })) : undefined;
  return withoutUndefined({ ...schema, minLength, maxLength: length?.max, pattern, allOf });
}

function addProperty(
  parent: JsonSchema,
  path: string[],
  schema: JsonSchema,
  required: boolean,
): void {
  const [key = '', ...rest] = path;
  parent.properties ??= {};
  const properties = parent.properties as Record<string, JsonSchema>;
  if (required) parent.required = [...new Set([...((parent.required as string[]) ?? []), key])];
  const inner = Object.hasOwn(properties, key) ? { ...properties[key] } : {};
  // A step such as `0` may index a list, so the type of its parent stays open.
  if (rest.length > 0) addProperty(inner, rest, schema, required);
  setOwn(properties, key, rest.length > 0 ? inner : schema);
}

function asJson(value: unknown): unknown {
  return value instanceof Date ? value.toISOString() : value;
}

function withoutUndefined(schema: JsonSchema): JsonSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}
