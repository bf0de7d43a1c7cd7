import type { RequestsSettings } from '../../config/sections/requests.ts';
import { messageOf } from '../../support/errors.ts';
import { limitExceeded, malformed, protoKey } from './refusals.ts';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] =
  Buffer.from('"\\,[]{}');

/** `__proto__`, or an escape that could spell one of its letters. */
const MAY_NAME_PROTO = /__proto__|\\u00[567]/;

export function decodeJson(text: string, limits: RequestsSettings): unknown {
  if (text.length > Math.min(limits.max_depth, limits.max_array_length) * 2)
    checkShape(text, limits);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser may quote the text around the fault, which could hold a password.
    const position = /at position \d+/.exec(messageOf(error))?.[0];
    throw malformed(`The body is not valid JSON${position ? ` ${position}` : ''}.`);
  }
  if (MAY_NAME_PROTO.test(text) && hasProtoKey(value)) throw protoKey();
  return value;
}

/** Checks the limits on the text, before the parser has spent any memory on it. */
function checkShape(text: string, limits: RequestsSettings): void {
  const enclosing: number[] = [];
  let itemsLeft = Infinity;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      for (index++; index < text.length && text.charCodeAt(index) !== QUOTE; index++) {
        if (text.charCodeAt(index) === BACKSLASH) index++;
      }
    } else if (code === COMMA) {
      if (--itemsLeft <= 0) throw limitExceeded('max_array_length', limits);
    } else if (code === OPEN_LIST || code === OPEN_MAP) {
      if (enclosing.push(itemsLeft) > limits.max_depth) throw limitExceeded('max_depth', limits);
      itemsLeft = code === OPEN_LIST ? limits.max_array_length : Infinity;
    } else if (code === CLOSE_LIST || code === CLOSE_MAP) {
      itemsLeft = enclosing.pop() ?? Infinity;
    }
  }
}

function hasProtoKey(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.hasOwn(value, '__proto__') || Object.values(value).some(hasProtoKey);
}
