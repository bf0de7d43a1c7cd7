import type { FieldType } from '../description.ts';

/** Every key of a property, and what it says. Editors' schemas are made from this table. */
export const PROPERTY_KEYS = {
  type: 'The type of the value.',
  required: 'Whether input must have it. The default is false.',
  nullable: 'Whether it may be null. The default is true for an optional field with no default.',
  default: 'Stands in for absent input.',
  label: 'Its name in messages and forms.',
  description: 'Help for forms and API documents.',
  widget: 'How a form shows it: textarea, password, radio, or any type of input.',
  message: 'One message for every failure, or messages by code.',
  length: 'min and max characters, or items of an array.',
  range: 'min and max of a number, an amount, a date or a time.',
  precision: 'The most decimals.',
  enum: 'The allowed values.',
  not_in: 'Values that are refused.',
  references: 'The model whose row it must name, or {model, column, label}.',
  pattern: 'A regular expression, bare or as /…/i. Several go under validators.',
  format: 'The spelling of a date, such as d/m/Y, or international for a phone number.',
  version: 'Of an IP address: 4 or 6. Of a UUID: 1 to 8.',
  schemes: 'Of a URL. The default is http and https.',
  max_size: 'Of a file or an image, such as 2mb.',
  types: 'The media types of a file or an image.',
  properties: 'The fields of an object.',
  items: 'The field that each item of an array is.',
  ref: 'The file of a nested DTO, relative to this one.',
  unknown_keys: 'Of an object: strip, refuse or keep.',
  output: 'Of an object: snake_case renames its output keys.',
  trim: 'Removes blanks at both ends.',
  lowercase: 'Turns text to lower case.',
  uppercase: 'Turns text to upper case.',
  from: 'Another input key, or a dotted path.',
  aliases: 'Further input keys.',
  to: 'Another output key.',
  ignore: 'Input for it is dropped.',
  reject: 'Input for it is an error.',
  hidden: 'Left out of output.',
  sensitive: 'Shown as *** in output, logs and messages.',
  validators: 'A list of {type, params, message}.',
} as const;

/** Other spellings of one bound. A bare `min` or `max` means whichever the type has. */
export const BOUND_KEYS: Readonly<Record<string, ['length' | 'range' | 'either', 'min' | 'max']>> =
  {
    minLength: ['length', 'min'],
    min_length: ['length', 'min'],
    maxLength: ['length', 'max'],
    max_length: ['length', 'max'],
    minimum: ['range', 'min'],
    minValue: ['range', 'min'],
    min_value: ['range', 'min'],
    maximum: ['range', 'max'],
    maxValue: ['range', 'max'],
    max_value: ['range', 'max'],
    min: ['either', 'min'],
    max: ['either', 'max'],
  };

export const TYPE_ALIASES: ReadonlyMap<string, FieldType> = new Map([
  ['datetime', 'date_time'],
  ['bool', 'boolean'],
]);

/** With `type: string`, these formats name the real type. */
export const STRING_FORMATS: ReadonlyMap<string, FieldType> = new Map([
  ['email', 'email'],
  ['date', 'date'],
  ['date-time', 'date_time'],
  ['time', 'time'],
  ['uuid', 'uuid'],
  ['url', 'url'],
  ['uri', 'url'],
]);

export const VALIDATOR_TYPES = [
  'required',
  'min',
  'max',
  'minLength',
  'maxLength',
  'pattern',
  'email',
] as const;

/** The keys beside `dto:` in a file. */
export const OPTION_KEYS = ['unknown_keys', 'output', 'messages'] as const;
