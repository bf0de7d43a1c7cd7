import { NeuronError } from '../support/errors.ts';
import { formatPattern } from './pattern.ts';
import { type Route, routeLabel } from './route.ts';
import type { UrlValues } from './route-types.ts';

/** The path of a route. Values that are not parameters become the query. */
export function buildPath(route: Route, values: UrlValues = {}): string {
  const path = formatPattern(
    route.pattern,
    ({ kind, name }) => {
      const value = values[name];
      if (value === undefined || value === null || (value === '' && kind === 'parameter')) {
        const message = `${routeLabel(route)} needs the parameter "${name}" for its path ${route.pattern.source}.`;
        throw new NeuronError('E_MISSING_PARAMETER', message);
      }
      if (kind === 'parameter') return encode(value);
      // An empty segment could make `//host`, which a browser reads as another site.
      const segments = Array.isArray(value) ? value : String(value).split('/');
      return segments.map(encode).filter(Boolean).join('/');
    },
    encodeURI,
  );
  const pairs: string[] = [];
  for (const name of Object.keys(values)) {
    if (!route.pattern.parameters.includes(name)) addPairs(pairs, encode(name), values[name]);
  }
  return pairs.length === 0 ? path : `${path}?${pairs.join('&')}`;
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

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date);
}

function encode(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = value instanceof Date ? value.toISOString() : String(value);
  // The detour through UTF-8 replaces a lone surrogate, on which encoding would throw.
  return encodeURIComponent(/[\ud800-\udfff]/.test(text) ? Buffer.from(text).toString() : text);
}
