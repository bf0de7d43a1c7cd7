import type { RequestsSettings } from '../../config/sections/requests.ts';
import { type Decode, decodeUtf8 } from './charset.ts';
import { type Field, nestFields } from './nest-fields.ts';
import { limitExceeded } from './refusals.ts';

export function decodeQuery(search: string, limits: RequestsSettings): Record<string, unknown> {
  if (search === '') return {};
  return decodeUrlEncoded(Buffer.from(search), limits, decodeUtf8);
}

export function decodeUrlEncoded(
  bytes: Buffer,
  limits: RequestsSettings,
  decode: Decode,
): Record<string, unknown> {
  // Latin-1 keeps one character for each byte, until the escapes are undone and the charset applies.
  const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const pairs = text.split('&', limits.max_fields + 1);
  if (pairs.length > limits.max_fields) throw limitExceeded('max_fields', limits);
  const read = (part: string): string =>
    /[%+\x80-\xff]/.test(part) ? decode(unescapeBytes(part)) : part;
  const fields = pairs.filter(Boolean).map((pair): Field => {
    const equals = pair.indexOf('=');
    return equals < 0
      ? [read(pair), '']
      : [read(pair.slice(0, equals)), read(pair.slice(equals + 1))];
  });
  return nestFields(fields, limits);
}

const [PLUS, PERCENT, SPACE = 32] = Buffer.from('+% ');

/** A % that starts no escape stays as typed, as it does in a browser. */
function unescapeBytes(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const hex = code === PERCENT ? text.slice(index + 1, index + 3) : '';
    if (hex !== '' && /^[\da-f]{2}$/i.test(hex)) {
      bytes[length++] = Number.parseInt(hex, 16);
      index += 2;
    } else {
      bytes[length++] = code === PLUS ? SPACE : code;
    }
  }
  return bytes.subarray(0, length);
}
