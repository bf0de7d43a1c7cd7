import { didYouMean } from '../support/errors/suggest.ts';
import { parseDecimal } from '../support/text/scalars.ts';
import type { MapReader } from '../support/yaml/map-reader.ts';
import type { Pattern } from './pattern.ts';
import type { Method, PageCacheRule } from './route.ts';
import { CACHE_KEYS } from './route-keys.ts';

/** Reads `cache: 60` or `cache: {ttl, stale, tags}`, and `vary`. */
export function readCacheRule(
  route: MapReader,
  methods: readonly Method[],
  pattern: Pattern,
): PageCacheRule | undefined {
  const node = route.node('cache');
  if (!node || (node.kind === 'scalar' && /^(false|no|off)$/i.test(node.text))) return undefined;
  if (methods.length > 0 && !methods.includes('GET'))
    return route.report(node.at, 'only a GET route can have "cache".');

  const details = node.kind === 'map' ? route.child('cache') : undefined;
  details?.allowOnly(Object.keys(CACHE_KEYS));
  if (details && !details.node('ttl'))
    return route.report(node.at, '"cache" needs a "ttl" in seconds.');
  const ttl = details ? seconds(details, 'ttl') : seconds(route, 'cache');
  if (!ttl) return undefined;

  const tags = details?.scalars('tags') ?? [];
  for (const { text, at } of tags) {
    for (const [, name = ''] of text.matchAll(/\{(\w+)\}/g)) {
      if (pattern.parameters.includes(name)) continue;
      route.report(
        at,
        `the tag "${text}" names no parameter of the route.${didYouMean(name, pattern.parameters)}`,
      );
    }
  }
  const vary = [...route.scalars('vary'), ...(details?.scalars('vary') ?? [])];
  for (const { text, at } of vary) {
    if (!/^[\w-]+$/.test(text)) route.report(at, `"${text}" is not the name of a header.`);
  }
  return {
    ttl,
    stale: (details && seconds(details, 'stale')) ?? 0,
    tags: tags.map(({ text }) => text),
    vary: vary.map(({ text }) => text.toLowerCase()),
  };
}

function seconds(reader: MapReader, key: string): number | undefined {
  const parse = (text: string) => (text.startsWith('-') ? undefined : parseDecimal(text));
  return reader.parsed(key, parse, 'a number of seconds');
}
