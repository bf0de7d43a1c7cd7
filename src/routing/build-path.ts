import { NeuronError } from '../support/errors/neuron-error.ts';
import { isPlainObject } from '../support/objects.ts';
import { formatPattern } from './pattern.ts';
import { type Route, routeLabel } from './route.ts';
import type { UrlValues } from './route-types.ts';

/** The path of a route. Values that are not parameters become the query. */
export function buildPath(route: Route, given?: UrlValues | null): string {
  const values = given ?? {};
  const path = formatPattern(
    route.pattern,
    ({ kind, name }) => {
      const value = values[name];
      if (value === undefined || value === null || (value === '' && kind === 'parameter')) {
        const message = `${routeLabel(route)} needs the parameter "${name}" for its path ${route.pattern.source}.`;
        throw new NeuronError('E_MISSING_PARAMETER', message);
      }
      if (Number.isNaN(value) || (isNested(value) && !Array.isArray(value))) {
        const message = `${routeLabel(route)} needs text or a number as "${name}", and not ${isNested(value) ? 'an object' : 'NaN'}.`;
        throw new NeuronError('E_MISSING_PARAMETER', message);
      }
      return kind === 'parameter' ? encode(value) : encodeRest(value);
    },
    encodeURI,
  );
  const pairs: string[] = [];
  for (const name of Object.keys(values)) {
    if (!route.pattern.parameters.includes(name)) addPairs(pairs, encode(name), values[name]);
  }
  return pairs.length === 0 ? path : `${path}?${pairs.join('&')}`;
}

function encodeRest(value: unknown): string {
  // An empty segment could make `//host`, which a browser reads as another site.
  const written = Array.isArray(value) ? value : String(value).split('/');
  const segments = written.map(encode).filter(Boolean);
  // A browser would resolve `..` between real slashes, and so leave the route.
  return segments.join(segments.some((segment) => /^\.\.?$/.test(segment)) ? '%2F' : '/');
}

/** Writes a value in the notation that the query decoder reads: `tag=a&tag=b`, `a[b]=1`. */
function addPairs(pairs: string[], key: string, value: unknown): void {
  if (value === undefined || value === null) return;
  if (!isNested(value)) {
    pairs.push(`${key}=${encode(value)}`);
  } else if (Array.isArray(value) && !value.some(isNested)) {
    for (const item of value) addPairs(pairs, key, item);
  } else {
    for (const [name, item] of Object.entries(value))
      addPairs(pairs, `${key}%5B${encode(name)}%5D`, item);
  }
}

/** False for an object that has a text of its own, as a Date and a URL have. */
function isNested(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return (
    Array.isArray(value) || isPlainObject(value) || value.toString === Object.prototype.toString
  );
}

/** A value as the route gets it. */
export function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}

function encode(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = textOf(value);
  // The detour through UTF-8 replaces a lone surrogate, on which encoding would throw.
  return encodeURIComponent(/[\ud800-\udfff]/.test(text) ? Buffer.from(text).toString() : text);
}
