import type { RequestsSettings } from '../../config/sections/requests.ts';
import { HttpError } from '../../support/errors/http-error.ts';
import { type PhraseValues, phrased } from '../../support/wording.ts';

const LIMITS = {
  max_body_size: [413, (limit) => `The body is larger than ${limit} bytes`],
  max_upload_size: [413, (limit) => `The uploaded files are larger than ${limit} bytes`],
  max_files: [413, (limit) => `The request has more than ${limit} files`],
  max_fields: [413, (limit) => `The request has more than ${limit} fields`],
  max_depth: [400, (limit) => `The input is nested more than ${limit} levels deep`],
  max_array_length: [400, (limit) => `A list has more than ${limit} items`],
  max_values: [413, (limit) => `The input has more than ${limit} values`],
} satisfies Record<string, [number, (limit: number) => string]>;

export function limitExceeded(name: keyof typeof LIMITS, limits: RequestsSettings): HttpError {
  const [status, describe] = LIMITS[name];
  const error = new HttpError(status, `${describe(limits[name])} (requests.${name}).`, {
    code: 'E_LIMIT_EXCEEDED',
  });
  return phrased(error, `errors.${name}`, { limit: limits[name] });
}

export function malformed(key: string, message: string, values?: PhraseValues): HttpError {
  const error = new HttpError(400, message, { code: 'E_MALFORMED_INPUT' });
  return phrased(error, `errors.${key}`, values);
}

export function unsupported(key: string, message: string, values?: PhraseValues): HttpError {
  const error = new HttpError(415, message, { code: 'E_UNSUPPORTED_INPUT' });
  return phrased(error, `errors.${key}`, values);
}

/** Copied carelessly, such a key would change the prototype of the copy. */
export function protoKey(): HttpError {
  return malformed('proto_key', 'The input may not have a key named __proto__.');
}

export function cutShort(): HttpError {
  return malformed('cut_short', 'The body ended before it was complete.');
}
