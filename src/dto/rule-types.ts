import {
  type FieldDescription,
  type FieldType,
  NUMBER_TYPES,
  TEXT_TYPES,
  TIME_TYPES,
} from './description.ts';

const SCALAR_TYPES = [
  ...TEXT_TYPES,
  ...NUMBER_TYPES,
  ...TIME_TYPES,
  'boolean',
  'currency',
] as const;

/** A rule on any other type would be ignored, and so let bad data in. */
const APPLIES_TO: { readonly [Rule in keyof FieldDescription]?: readonly FieldType[] } = {
  length: [...TEXT_TYPES, 'array'],
  range: [...NUMBER_TYPES, ...TIME_TYPES, 'currency'],
  precision: ['float', 'numeric', 'currency'],
  enum: [...SCALAR_TYPES, 'any'],
  notIn: [...SCALAR_TYPES, 'any'],
  references: [...TEXT_TYPES, 'integer'],
  patterns: [...TEXT_TYPES, 'date', 'time', 'currency'],
  transforms: SCALAR_TYPES,
  format: ['date', 'phone_number'],
  version: ['ip_address', 'uuid'],
  schemes: ['url'],
  maxSize: ['file', 'image'],
  types: ['file', 'image'],
  items: ['array'],
  shape: ['object'],
  target: ['dto'],
};

/** The rules among `rules` that mean nothing for a value of this type. */
export function misplacedRules(rules: Partial<FieldDescription>, type: FieldType): string[] {
  return Object.entries(APPLIES_TO)
    .filter(
      ([rule, types]) =>
        rules[rule as keyof FieldDescription] !== undefined && !types.includes(type),
    )
    .map(([rule]) => rule);
}
