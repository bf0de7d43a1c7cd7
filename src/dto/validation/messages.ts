const MESSAGES = {
  required: '{label} is required.',
  null: '{label} must not be null.',
  rejected: '{label} must not be given.',
  unknown_key: 'This field is not allowed.',
  json: '{label} is not valid JSON.',

  string: '{label} must be text.',
  integer: '{label} must be a whole number.',
  number: '{label} must be a number.',
  comma: '{label} must have no comma. Use a point for decimals, as in 1234.5.',
  too_large: '{label} has too many digits to be kept exactly.',
  boolean: '{label} must be true or false.',
  currency: '{label} must be an amount such as 12.50.',
  date: '{label} must be a real date in the form {format}.',
  date_time: '{label} must be a real date and time, such as 2024-01-15 10:30:00.',
  time: '{label} must be a time such as 14:30.',
  email: '{label} must be an email address.',
  uuid: '{label} must be a UUID.',
  uuid_version: '{label} must be a UUID of version {version}.',
  ip_address: '{label} must be an {version} address.',
  url: '{label} must be a full URL that begins with {schemes}.',
  name: "{label} may have only letters, spaces and ' - . ,",
  phone_number: '{label} must be a phone number.',
  us_phone_number: '{label} must be a US phone number, such as (202) 555-0100.',
  intl_phone_number: '{label} must be a phone number with its country code, as in +49 89 1234567.',
  ein: '{label} must be an EIN in the form 12-3456789.',
  upc: '{label} must be a UPC: 12 digits with a correct check digit.',
  base64: '{label} must be padded base64.',
  image: '{label} must be an image, in base64 or as a data URI.',
  file: '{label} must be an uploaded file.',
  array: '{label} must be a list.',
  object: '{label} must be an object.',
  instance_of: '{label} must be an instance of {class}.',

  min_length: '{label} must be at least {min} {characters}.',
  max_length: '{label} must be at most {max} {characters}.',
  min_items: '{label} must have at least {min} {items}.',
  max_items: '{label} must have at most {max} {items}.',
  min: '{label} must be at least {min}.',
  max: '{label} must be at most {max}.',
  earliest: '{label} must not be before {min}.',
  latest: '{label} must not be after {max}.',
  precision: '{label} must have at most {precision} {decimals}.',
  enum: '{label} must be one of: {values}.',
  not_in: '{label} must not be {value}.',
  references: '{label} must be one of the available choices.',
  pattern: '{label} is not in the expected form.',
  max_size: '{label} must be no larger than {max}.',
  file_type: '{label} must be of type {types}, but its content is {type}.',
  cast: '{label} could not be converted.',
  custom: '{label} is not valid.',

  max_depth: 'The input is nested deeper than the limit of {max} levels.',
  max_array_length: '{label} has more items than the limit of {max}.',
  max_values: 'The input has more values than the limit of {max}.',
  max_errors: 'There are more errors than the limit of {max}; the rest are not listed.',
} as const;

export type FailureCode = keyof typeof MESSAGES;

/** Messages by code. `{label}`, `{value}` and a failure's parameters are filled in. */
export type ValidationMessages = { readonly [Code in FailureCode]?: string };
export type Params = Readonly<Record<string, string | number>>;

export const FAILURE_CODES = Object.keys(MESSAGES) as FailureCode[];
export const MASK = '***';

export function defaultMessage(code: FailureCode): string {
  return MESSAGES[code];
}

/** One pass, so that braces inside a user's value stay text. */
export function fillIn(template: string, params: Params): string {
  return template.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(params, name) ? String(params[name]) : placeholder,
  );
}

/** Why a value does not fit. Converters and rules return one, because throwing is slow. */
export class Refusal {
  readonly code: FailureCode;
  readonly params: Params;
  /** A template that outranks every other. */
  readonly message: string | undefined;

  constructor(code: FailureCode, params: Params = {}, message?: string) {
    this.code = code;
    this.params = params;
    this.message = message;
  }
}
