import type { FieldDescription } from '../description.ts';
import { Refusal } from '../validation/messages.ts';
import { dateConverter, toDateTime, toTime } from './dates.ts';
import { toFile, toImage } from './files.ts';
import { toBoolean, toCurrency, toInteger, toNumber } from './numbers.ts';
import * as formats from './text-formats.ts';

/** Gives the value of the field's type that `input` spells, or a `Refusal`. */
export type Converter = (input: unknown, context: { timezone: string }) => unknown;

interface TextFormat {
  readonly test: (text: string) => boolean;
  readonly refusal: Refusal;
}

const NOT_TEXT = new Refusal('string');

const PLAIN_FORMATS = {
  email: formats.isEmail,
  uuid: formats.isUuid,
  name: formats.isName,
  phone_number: formats.isPhoneNumber,
  us_phone_number: formats.isUsPhoneNumber,
  intl_phone_number: formats.isInternationalPhoneNumber,
  ein: formats.isEin,
  upc: formats.isUpc,
  base64: formats.isBase64,
};

/** For a field that holds one value; arrays and objects have readers of their own. */
export function converterFor(field: FieldDescription): Converter {
  const format = textFormatOf(field);
  if (format) {
    return (input) => {
      if (typeof input !== 'string') return NOT_TEXT;
      return format.test(input) ? input : format.refusal;
    };
  }
  switch (field.type) {
    case 'string':
      return (input) => (typeof input === 'string' ? input : NOT_TEXT);
    case 'integer':
      return toInteger;
    case 'float':
    case 'numeric':
      return (input) => toNumber(input);
    case 'boolean':
      return toBoolean;
    case 'currency':
      return (input) => toCurrency(input, field.precision);
    case 'date':
      return dateConverter(field.format);
    case 'date_time':
      return toDateTime;
    case 'time':
      return toTime;
    case 'image':
      return (input) => (typeof input === 'string' ? toImage(input, field) : NOT_TEXT);
    case 'file':
      return (input) => toFile(input, field);
    default:
      return (input) => input;
  }
}

export function textFormatOf(field: FieldDescription): TextFormat | undefined {
  const { version, schemes = ['http', 'https'] } = field;
  const type = field.format === 'international' ? 'intl_phone_number' : field.type;
  if (type === 'ip_address') {
    const refusal = new Refusal(type, { version: version ? `IPv${version}` : 'IP' });
    return { test: (text) => formats.isIpAddress(text, version), refusal };
  }
  if (type === 'uuid' && version) {
    const ofVersion = new RegExp(formats.uuidVersionPattern(version));
    const refusal = new Refusal('uuid_version', { version });
    return { test: (text) => formats.isUuid(text) && ofVersion.test(text), refusal };
  }
  if (type === 'url') {
    const refusal = new Refusal(type, { schemes: schemes.join(' or ') });
    const names = schemes.map((scheme) => scheme.toLowerCase());
    return { test: (text) => formats.isUrl(text, names), refusal };
  }
  if (!(type in PLAIN_FORMATS)) return undefined;
  const code = type as keyof typeof PLAIN_FORMATS;
  return { test: PLAIN_FORMATS[code], refusal: new Refusal(code) };
}

/** A value from a declaration, such as a bound or an enum member, as input of it would be held. */
export function declaredValue(field: FieldDescription, value: unknown): unknown {
  return converterFor(field)(value, { timezone: 'UTC' });
}
