import type { JsonSchema } from '../../dto/json-schema.ts';

/** A schema sees no anchors, so it knows their holders by the names that are usual for them. */
export const ANCHOR_HOLDERS = { patternProperties: { '^(x-|[._])': {} } };

/** A map with no other keys. */
export function closed(properties: object, required?: readonly string[]): JsonSchema {
  return { type: 'object', properties, required, additionalProperties: false };
}

export function oneOrMany(item: JsonSchema): JsonSchema {
  return { anyOf: [item, { type: 'array', items: item }] };
}

/** In `allOf`, because draft 7 ignores a description that stands beside `$ref`. */
export function ref(name: string): JsonSchema {
  return { allOf: [{ $ref: `#/definitions/${name}` }] };
}

export function mapValues<Key extends string, Value>(
  table: Readonly<Record<Key, Value>>,
  convert: (value: Value, key: Key) => JsonSchema,
): Record<string, JsonSchema> {
  const entries = Object.entries(table) as [Key, Value][];
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value, key)]));
}
