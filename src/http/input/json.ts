import type { RequestsSettings } from '../../config/sections/requests.ts';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { measureJson } from '../../support/json-limits.ts';
import { limitExceeded, malformed, protoKey } from './refusals.ts';

/** `__proto__`, or an escape that could spell one of its letters. */
const MAY_NAME_PROTO = /__proto__|\\u00[567]/;

export function decodeJson(text: string, limits: RequestsSettings): unknown {
  const { max_depth, max_array_length, max_values } = limits;
  if (text.length > Math.min(max_depth, max_array_length, max_values) * 2) {
    const measured = measureJson(text, limits);
    if (typeof measured === 'string') throw limitExceeded(measured, limits);
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser may quote the text around the fault, which could hold a password.
    const position = /at position \d+/.exec(messageOf(error))?.[0];
    throw malformed('json', `The body is not valid JSON${position ? ` ${position}` : ''}.`);
  }
  if (MAY_NAME_PROTO.test(text) && hasProtoKey(value)) throw protoKey();
  return value;
}

function hasProtoKey(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.hasOwn(value, '__proto__') || Object.values(value).some(hasProtoKey);
}
