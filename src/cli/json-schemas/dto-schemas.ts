import { FIELD_TYPES } from '../../dto/description.ts';
import type { JsonSchema } from '../../dto/json-schema.ts';
import {
  BOUND_KEYS,
  type OPTION_KEYS,
  PROPERTY_KEYS,
  TYPE_ALIASES,
  VALIDATOR_TYPES,
} from '../../dto/yaml/keys.ts';
import { REQUEST_KEYS } from '../../routing/read-request-file.ts';
import { ROUTE_KEYS } from '../../routing/route-keys.ts';
import { ANCHOR_HOLDERS, closed, mapValues, oneOrMany, ref } from './parts.ts';

const flag = { type: 'boolean' };
const text = { type: ['string', 'number'] };
const whole = { type: 'integer', minimum: 0 };
const messages = { type: 'object', additionalProperties: text };
const bounds = (end: JsonSchema) => closed({ min: end, max: end });

const OPTIONS: Record<(typeof OPTION_KEYS)[number], JsonSchema> = {
  unknown_keys: {
    description: 'What becomes of input that no field reads.',
    enum: ['strip', 'refuse', 'keep'],
  },
  output: { description: 'The style of the output keys.', enum: ['snake_case'] },
  messages: { description: 'Messages by the code of a failure.', ...messages },
};

/** A new key of a property does not compile until it has its line here. */
const PROPERTY_VALUES: Record<keyof typeof PROPERTY_KEYS, JsonSchema> = {
  type: { enum: [...FIELD_TYPES, ...TYPE_ALIASES.keys()] },
  required: flag,
  nullable: flag,
  default: {},
  label: text,
  description: text,
  widget: text,
  message: { anyOf: [text, messages] },
  length: bounds(whole),
  range: bounds(text),
  precision: whole,
  enum: {},
  not_in: {},
  references: { anyOf: [text, closed({ model: text, column: text, label: text }, ['model'])] },
  pattern: text,
  format: text,
  version: { type: 'integer', minimum: 1, maximum: 8 },
  schemes: oneOrMany(text),
  max_size: text,
  types: oneOrMany(text),
  properties: ref('properties'),
  items: ref('property'),
  ref: text,
  unknown_keys: OPTIONS.unknown_keys,
  output: OPTIONS.output,
  trim: flag,
  lowercase: flag,
  uppercase: flag,
  from: text,
  aliases: oneOrMany(text),
  to: text,
  ignore: flag,
  reject: flag,
  hidden: flag,
  sensitive: flag,
  validators: oneOrMany(
    closed({ type: { enum: VALIDATOR_TYPES }, params: {}, message: text }, ['type']),
  ),
};

const definitions = {
  properties: { type: ['object', 'null'], additionalProperties: ref('property') },
  property: closed(
    {
      ...described(PROPERTY_KEYS, PROPERTY_VALUES),
      ...mapValues(BOUND_KEYS, ([rule, end]) => ({
        ...(rule === 'length' ? whole : text),
        description: `The same as ${end} under ${rule === 'either' ? 'length or range' : rule}.`,
      })),
    },
    ['type'],
  ),
};

export function dtoSchema(): JsonSchema {
  return { ...closed({ dto: ref('properties'), ...OPTIONS }, ['dto']), definitions };
}

export function requestSchema(): JsonSchema {
  const headers = { type: 'object', additionalProperties: oneOrMany({ not: { type: 'object' } }) };
  const keys = {
    ...described(REQUEST_KEYS, {
      method: { ...ROUTE_KEYS.method },
      headers: { anyOf: [{ type: 'null' }, oneOrMany(headers)] },
      properties: ref('properties'),
      parameters: ref('properties'),
      dto: { anyOf: [{ type: 'string' }, ref('properties')] },
      sources: { ...ROUTE_KEYS.sources },
      throw_on_error: flag,
      url: text,
    }),
    ...OPTIONS,
  };
  const request = { ...closed(keys), type: ['object', 'null'] };
  return { ...closed({ request, ...keys }), ...ANCHOR_HOLDERS, definitions };
}

function described<Key extends string>(
  descriptions: Readonly<Record<Key, string>>,
  values: Record<Key, JsonSchema>,
): Record<string, JsonSchema> {
  return mapValues(values, (schema, key) => ({ ...schema, description: descriptions[key] }));
}
